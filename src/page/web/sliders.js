// A slider for each moderator, and buttons for a categorical one. A moderator is free until it is moved.

const FIRST_SLIDERS = 12;

/**
 * "41 (+1.02 sd)", or a category's label.
 * @param {Variable} variable
 * @param {number} stop
 */
function stopText(variable, stop) {
    if (variable.type === "categorical") return variable.categories[stop];
    const value = roundText(valueAt(variable, stop));
    if (variable.type === "count") return value;
    const sds = decimal(scoreAt(variable, stop), 2);
    return `${value} (${sds.startsWith("−") ? "" : "+"}${sds} sd)`;
}

/**
 * The control of a number, and what brings it in line with the stop at which the moderator is held.
 * @param {Variable} variable
 * @param {(stop: number) => void} hold
 */
function rangeControl(variable, hold) {
    const centre = variable.type === "count" ? variable.mean : 0;
    const offsets = Array.from({ length: stopCount(variable) }, (_, stop) =>
        Math.abs(scoreAt(variable, stop) - centre),
    );
    const input = html("input", { type: "range", min: 0, max: offsets.length - 1, "aria-label": variable.name });
    for (const event of ["input", "click"]) input.addEventListener(event, () => hold(input.valueAsNumber));
    const [low, high] = [0, offsets.length - 1].map((stop) => html("span", {}, roundText(valueAt(variable, stop))));
    return {
        element: html("div", { class: "range" }, low, input, high),
        /** @param {number | undefined} stop */
        update(stop) {
            input.valueAsNumber = stop ?? offsets.indexOf(Math.min(...offsets));
            input.setAttribute("aria-valuetext", stop === undefined ? "free" : stopText(variable, stop));
        },
    };
}

/**
 * The same for categories.
 * @param {Variable} variable
 * @param {(stop: number) => void} hold
 */
function categoryControl(variable, hold) {
    const buttons = variable.categories.map((label, stop) => button(label, () => hold(stop)));
    return {
        element: html("div", { class: "categories", role: "group", "aria-label": variable.name }, ...buttons),
        /** @param {number | undefined} stop */
        update(stop) {
            buttons.forEach((one, index) => one.setAttribute("aria-pressed", String(index === stop)));
        },
    };
}

/**
 * @param {Model} model
 * @param {number} index
 * @param {Held} held
 * @param {(moved?: number) => void} changed
 */
function moderatorControl(model, index, held, changed) {
    const variable = model.variables[index];
    const value = html("output");
    const hold = (/** @type {number} */ stop) => {
        for (const copy of copiesOf(model, index)) held.set(copy, stop);
        update();
        changed(index);
    };
    const control = (variable.type === "categorical" ? categoryControl : rangeControl)(variable, hold);
    const free = () => {
        for (const copy of copiesOf(model, index)) held.delete(copy);
        update();
        changed();
        /** @type {HTMLElement} */ (control.element.querySelector("input, button")).focus();
    };
    const release = button("Release", free, { "aria-label": `Release ${variable.name}` });
    const state = html("div", { class: "state" }, value, release);
    const top = html("div", { class: "moderator-top" }, html("strong", {}, variable.name), state);
    const element = html("div", { class: "moderator", "data-name": variable.name }, top, control.element);
    function update() {
        const stop = held.get(index);
        control.update(stop);
        value.textContent = stop === undefined ? "free" : stopText(variable, stop);
        release.disabled = stop === undefined;
        element.classList.toggle("held", stop !== undefined);
    }
    update();
    return { index, element, update };
}

/**
 * The panel of all controls. They change `held`, and then call `changed`.
 * @param {Model} model
 * @param {Held} held
 * @param {(moved?: number) => void} changed
 */
function moderatorPanel(model, held, changed) {
    const panel = html("aside", { "aria-label": "Moderators" }, html("h3", {}, "Moderators"));
    const moderating = new Set(model.effects.flatMap(({ variables }) => (variables.length === 3 ? variables : [])));
    const origin = model.moderators.map((index) => model.variables[index].origin).find(Boolean);
    if (model.moderators.length === 0) {
        panel.append(
            html(
                "p",
                { class: "hint" },
                "The model has no moderation effect, so holding a variable would change nothing.",
            ),
        );
        return panel;
    }
    const controls = model.moderators.map((index) => moderatorControl(model, index, held, changed));
    for (const { index, element } of controls) {
        if (!copiesOf(model, index).some((copy) => moderating.has(copy)))
            element.append(html("p", { class: "hint" }, "It moderates nothing in this model."));
    }
    let limit = FIRST_SLIDERS;
    const search = searchBox("Find a moderator", filter);
    const more = button("Show more", () => {
        limit *= 4;
        filter();
    });
    function filter() {
        let found = 0;
        for (const { index, element } of controls) {
            const matches = model.variables[index].name.toLowerCase().includes(search.value.toLowerCase());
            element.hidden = !(matches && ++found <= limit) && !held.has(index);
        }
        more.hidden = found <= limit;
    }
    const reset = button("Release all", () => {
        held.clear();
        for (const control of controls) control.update();
        changed();
    });
    search.hidden = controls.length <= FIRST_SLIDERS;
    reset.hidden = controls.length < 2;
    filter();
    panel.append(
        html(
            "p",
            { class: "hint" },
            "Hold a moderator at a value to see the network of the other variables there. If edges change, all others turn grey.",
            origin ? ` A changing variable counts from ${origin}.` : "",
        ),
        html("div", { class: "tools" }, search, reset),
        html("div", { class: "moderators" }, ...controls.map(({ element }) => element), more),
    );
    return panel;
}

/**
 * The slider for time, which starts in the middle.
 * @param {Model} model
 * @param {(place: number) => void} moved Gets the index of a time, and at once that of the first.
 */
function timeControl({ times }, moved) {
    const input = html("input", { type: "range", min: 0, max: times.length - 1, "aria-label": "Time" });
    const value = html("output");
    const update = () => {
        const { time, rows } = times[input.valueAsNumber];
        value.textContent = `${decimal(time, 2)}, with the weight of ${rows} rows`;
        input.setAttribute("aria-valuetext", value.textContent);
        moved(input.valueAsNumber);
    };
    input.valueAsNumber = Math.floor(times.length / 2);
    input.addEventListener("input", update);
    update();
    const range = html("div", { class: "range" }, html("span", {}, "start"), input, html("span", {}, "end"));
    return html("div", { id: "time" }, html("h3", {}, "Time"), value, range);
}
