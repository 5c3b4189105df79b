// Ties together the network, the sliders, the open effect and the table of what has changed.

class Explorer {
    /**
     * @param {HTMLElement} root
     * @param {Model} model
     * @param {SortableTable[]} tables Where the numbers of an effect are looked up.
     */
    constructor(root, model, tables) {
        this.model = model;
        this.tables = tables;
        /** @type {Held} */
        this.held = new Map();
        this.fitted = new Map(model.effects.map((effect) => [keyOf(effect.variables), effect]));
        this.effects = this.fitted;
        this.time = 0;
        /** @type {number[]} The variables of the open effect, the one variable in focus, or none. */
        this.selected = [];

        const figure = present(root.querySelector("figure"));
        this.view = new NetworkView(figure, model);
        this.status = html("p", { id: "held", role: "status" });
        this.spoken = html("p", { class: "unseen", role: "status" });
        this.detail = html("div", { id: "detail", tabindex: -1 });
        const headings = ["Pair", "As held", "In the model", "Change", "Note"].map((name) => ({ name, decimals: 3 }));
        this.changes = new SortableTable({ caption: "Edges that change", headings, rows: [], effects: [] }, (pair) =>
            this.open(pair),
        );
        this.changes.element.id = "changes";
        figure.prepend(this.status);
        present(figure.querySelector(".tools")).prepend(...this.navigation());
        const panel = moderatorPanel(model, this.held, (moved) => this.update(moved));
        if (model.times.length > 0) panel.prepend(timeControl(model, (time) => this.moveTo(time)));
        root.append(panel);
        root.after(this.spoken, this.detail, this.changes.element);
        this.listen();
        this.update();
    }

    /** @param {number} time The index of the model to show, of a time-varying one. */
    moveTo(time) {
        const { model } = this;
        ({ effects: model.effects, terms: model.terms } = model.times[time]);
        this.time = time;
        this.fitted = new Map(model.effects.map((effect) => [keyOf(effect.variables), effect]));
        this.update();
    }

    navigation() {
        const names = this.model.variables.filter(({ lag }) => lag === 0).map(({ name }) => name);
        const find = searchBox("Find a variable", (typed) => {
            const index = names.indexOf(typed);
            this.select(index < 0 ? [] : [index]);
            if (index >= 0) this.view.bringIntoView(index);
        });
        find.setAttribute("list", "variable-names");
        return [
            find,
            html("datalist", { id: "variable-names" }, ...names.map((value) => html("option", { value }))),
            button("+", () => this.view.magnify(1.5), { "aria-label": "Zoom in" }),
            button("−", () => this.view.magnify(1 / 1.5), { "aria-label": "Zoom out" }),
        ];
    }

    listen() {
        const { canvas } = this.view;
        const help =
            "Network. The left and right arrow keys step through its effects, strongest first; Escape ends that.";
        fill(canvas, { tabindex: 0, role: "application", "aria-label": help });
        this.view.picture.addEventListener("click", (event) => {
            this.select(this.view.pointedAt(event));
            if (this.selected.length > 1) this.detail.scrollIntoView({ block: "nearest" });
        });
        canvas.addEventListener("keydown", (event) => {
            if (event.key === "Escape") this.select([]);
            if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
            event.preventDefault();
            this.step(event.key === "ArrowRight" ? 1 : -1);
        });
    }

    /** The effects as they are now, strongest first. */
    ranked() {
        return [...this.effects.values()].sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight));
    }

    /** @param {number} direction */
    step(direction) {
        const order = this.ranked().filter(({ variables }) => this.view.drawn.has(keyOf(variables)));
        const place = order.findIndex(({ variables }) => keyOf(variables) === keyOf(this.selected));
        const next = order.at(place < 0 ? Math.min(direction, 0) : (place + direction) % order.length);
        if (!next) return;
        this.select(next.variables);
        this.view.bringIntoView(next.variables[0]);
        this.spoken.textContent = `${effectName(this.model, next.variables)}: ${decimal(next.weight)}`;
    }

    /**
     * Shows an effect that was chosen in a table.
     * @param {number[]} variables
     */
    open(variables) {
        this.select(variables);
        this.view.bringIntoView(variables[0]);
        this.detail.focus();
    }

    /** @param {number[]} selected */
    select(selected) {
        this.selected = selected;
        if (selected.length === 1) {
            const own = this.ranked().filter(({ variables }) =>
                variables.some((index) => this.model.variables[index].node === selected[0]),
            );
            const lists = own.map(({ variables }) => variables);
            const links = own.slice(0, 100).map(({ variables, weight, conflict, doubtful }) => {
                const marks = (conflict ? " (sign conflict)" : "") + (doubtful ? " (doubtful)" : "");
                const label = `${effectName(this.model, variables)}: ${decimal(weight)}${marks}`;
                return button(label, () => this.open(variables));
            });
            this.view.highlight(lists, [...selected, ...lists.flat()]);
            this.detail.replaceChildren(
                html("h3", {}, `Effects of ${effectName(this.model, selected)}: ${own.length || "none"}`),
                html("div", { class: "categories" }, ...links),
            );
            return;
        }
        this.view.highlight([selected], selected);
        if (selected.length === 0) {
            const hint =
                "Click an edge or a triangle for its nodewise estimates and moderation curves, or a node for its effects. With the keyboard, go to the network and use the left and right arrow keys.";
            this.detail.replaceChildren(html("p", { class: "hint screen" }, hint));
            return;
        }
        const numbers = new Map(
            this.tables.flatMap((table) => table.numbersOf(selected)).map(([term, text]) => [term, text]),
        );
        this.detail.replaceChildren(...effectDetail(this.model, selected, this, numbers));
    }

    /** Lists the pairs of free variables whose weight is not that of the model. */
    listChanges() {
        const pairs = [];
        for (const [key, { variables }] of new Map([...this.fitted, ...this.effects])) {
            const now = this.effects.get(key);
            const [weight, fitted] = [now?.weight ?? 0, this.fitted.get(key)?.weight ?? 0];
            if (variables.length > 2 || variables.some((v) => this.held.has(v)) || Math.abs(weight - fitted) < 1e-9)
                continue;
            const notes = now?.doubtful ? ["doubtful: its change may be curvature"] : [];
            if (now?.conflict)
                notes.push(`sign conflict: ${now.nodewise.map((value) => decimal(value ?? 0)).join(", ")}`);
            pairs.push({ variables, weight, fitted, change: weight - fitted, note: notes.join("; ") });
        }
        pairs.sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
        const { data, element } = this.changes;
        data.rows = pairs.map((pair) => [
            effectName(this.model, pair.variables),
            pair.weight,
            pair.fitted,
            pair.change,
            pair.note,
        ]);
        data.effects = pairs.map(({ variables }) => variables);
        element.hidden = this.held.size === 0;
        this.changes.render();
    }

    /** @param {number} [moved] The moderator that has just been held. */
    update(moved) {
        const { model, held, view } = this;
        // Among so many nodes, a change would otherwise go unseen.
        if (moved !== undefined && view.nodes.size > 100) view.bringIntoView(moved);
        this.effects = held.size > 0 ? condition(model, model.terms, held) : this.fitted;
        view.show(this.effects, this.fitted, held);
        const values = [...new Set([...held.keys()].map((index) => heldText(model, index, held)))];
        if (model.times.length > 0) values.unshift(`time ${decimal(model.times[this.time].time, 2)}`);
        this.status.textContent = values.length > 0 ? `Held at ${values.join(", ")}` : "The whole model";
        const items = [...document.querySelectorAll("#items li")].map((item) => item.textContent);
        const stressed = [...view.drawn.values()].some(({ emphasis }) => emphasis === "changing");
        const caption = values.map((value) => `Held at ${value}.`);
        caption.push(...(stressed ? ["Grey effects are the same at every value."] : []), ...items);
        if (caption.length > 0) view.picture.dataset.caption = caption.join("\n");
        else delete view.picture.dataset.caption;
        this.listChanges();
        this.select(this.selected);
    }
}
