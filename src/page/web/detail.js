// What is shown about one effect: its numbers, its nodewise estimates and its moderation curves.

const MOST_CURVES = 12;

/**
 * @param {Model} model
 * @param {number[]} variables
 */
function effectName(model, variables) {
    const name = (/** @type {number} */ index) => model.variables[model.variables[index].node].name;
    if (largestLag(model) === 0 || variables.length === 1) return variables.map(name).join(" – ");
    const response = present(variables.find((index) => !model.exogenous.includes(index)));
    const predictors = variables.filter((index) => index !== response).map((index) => model.variables[index]);
    const shortest = present(model.variables.find(({ lag }) => lag > 0)).lag;
    const lag = Math.max(shortest, ...predictors.map((predictor) => predictor.lag));
    const product = ascending(predictors.map(({ node }) => node))
        .map(name)
        .join(" × ");
    return `${product} → ${name(response)}${largestLag(model) > 1 ? ` (lag ${lag})` : ""}`;
}

/**
 * @param {Model} model
 * @param {number[]} variables
 */
function lacksSign(model, variables) {
    return variables.some((index) => model.variables[index].categories.length > 2);
}

/**
 * The variables that moderate a pair, strongest first.
 * @param {Model} model
 * @param {number[]} pair
 */
function moderatorsOf(model, pair) {
    return model.effects
        .filter(({ variables }) => variables.length === 3 && pair.every((index) => variables.includes(index)))
        .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight))
        .flatMap(({ variables }) => variables.filter((index) => !pair.includes(index)));
}

/**
 * @param {Model} model
 * @param {number[]} variables
 */
function curveTitle(model, variables) {
    return effectName(model, variables) + (lacksSign(model, variables) ? " (no sign)" : "");
}

/**
 * An effect's weight against time, with the held moderators where they are.
 * @param {Model} model
 * @param {number[]} variables
 * @param {Held} held
 * @param {number} now The index of the time that is shown.
 */
function courseFigure(model, variables, held, now) {
    const others = new Map([...held].filter(([variable]) => !variables.includes(variable)));
    const key = keyOf(variables);
    const weights = model.times.map(({ effects, terms }) => {
        const found =
            others.size > 0
                ? condition(model, terms, others).get(key)
                : effects.find((one) => keyOf(one.variables) === key);
        return found?.weight ?? 0;
    });
    const stops = { first: 0, step: 1 / (weights.length - 1), count: weights.length };
    const time = { ...model.variables[0], name: "Time", origin: "", categories: [], bins: [], stops };
    const picture = drawCurve(curveTitle(model, variables), time, weights, [], now);
    return html("figure", {}, picture, downloadBar(picture, "time"));
}

/**
 * @param {Model} model
 * @param {number[]} pair
 * @param {number} moderator
 * @param {Held} held
 */
function curveFigure(model, pair, moderator, held) {
    const others = moderatorsOf(model, pair).filter((index) => index !== moderator && held.has(index));
    const band =
        others.length > 0 ? undefined : model.bands.find((one) => keyOf(one.variables) === keyOf([...pair, moderator]));
    const weights = strengths(model, pair, moderator, held);
    const picture = drawCurve(
        curveTitle(model, pair),
        model.variables[moderator],
        weights,
        band?.points ?? [],
        held.get(moderator),
    );
    const notes = others.map((index) => `At ${heldText(model, index, held)}.`);
    const triple = keyOf(ascending([...pair, moderator]));
    if (model.effects.some(({ variables, doubtful }) => doubtful && keyOf(variables) === triple))
        notes.push("Doubtful: a curved relation can explain this change.");
    if (band) notes.push(`Band: 95% of ${model.replicates} bootstrap replicates.`);
    else if (model.replicates > 0 && others.length === 0) notes.push("For its band, use mnm plot --kind curve.");
    if (notes.length > 0) picture.dataset.caption = notes.join("\n");
    return html("figure", {}, picture, html("figcaption", {}, notes.join(" ")), downloadBar(picture, "curve"));
}

/**
 * @param {Model} model
 * @param {number} index
 * @param {Held} held
 */
function heldText(model, index, held) {
    return `${model.variables[index].name} = ${stopText(model.variables[index], present(held.get(index)))}`;
}

/**
 * @param {Model} model
 * @param {number[]} variables
 * @param {[heading: string, effect: Effect | undefined][]} columns
 */
function nodewiseTable(model, variables, columns) {
    const row = (/** @type {string} */ label, /** @type {(number | null | undefined)[]} */ values) =>
        html(
            "tr",
            {},
            html("td", {}, label),
            ...values.map((value) => html("td", { class: "number" }, decimal(value ?? 0))),
        );
    const head = columns.map(([heading]) => html("th", { class: "number" }, heading));
    const responses = variables.filter((index) => !model.exogenous.includes(index));
    const estimates = responses.map((index) =>
        row(
            `Regression on ${model.variables[index].name}`,
            columns.map(([, effect]) => effect?.nodewise[variables.indexOf(index)]),
        ),
    );
    return html(
        "table",
        { class: "nodewise" },
        html("thead", {}, html("tr", {}, html("th", {}, "Estimate"), ...head)),
        html(
            "tbody",
            {},
            ...estimates,
            row(
                "Combined weight",
                columns.map(([, effect]) => effect?.weight),
            ),
        ),
    );
}

/**
 * @param {Model} model
 * @param {number[]} variables
 * @param {{held: Held, effects: Map<string, Effect>, time: number}} now
 * @param {Map<string, string>} numbers From the page's tables, by heading.
 */
function effectDetail(model, variables, { held, effects, time }, numbers) {
    const fitted = model.effects.find((effect) => keyOf(effect.variables) === keyOf(variables));
    const current = effects.get(keyOf(variables));
    const isPair = variables.length === 2;
    const pairKind = largestLag(model) > 0 ? "Lagged" : "Pairwise";
    /** @type {[string, Effect | undefined][]} */
    const columns = [["In the model", fitted]];
    if (held.size > 0 && !variables.some((index) => held.has(index))) columns.push(["As held", current]);
    const facts = [...numbers].map(([term, text]) => html("div", {}, html("dt", {}, term), html("dd", {}, text)));
    const summary = html("div", {}, nodewiseTable(model, variables, columns));
    const note = (/** @type {string} */ text, kind = "hint") => summary.append(html("p", { class: kind }, text));
    if (fitted?.conflict || current?.conflict) {
        note("Sign conflict: the regressions disagree on the direction, so the one weight misleads.", "warnings");
    }
    if (fitted?.doubtful || current?.doubtful) {
        const what = isPair ? "the moderation that moved this edge" : "it";
        note(`Doubtful: ${what} fails the check for curvature, so a curved relation can explain it.`, "warnings");
    }
    if (lacksSign(model, variables)) {
        note("A variable has more than two categories, so the effect has a size but no sign.");
    }
    if (!fitted)
        note(
            isPair ? `The model has no ${pairKind.toLowerCase()} effect here.` : "The model does not have this effect.",
        );

    const readings = isPair
        ? moderatorsOf(model, variables).map((moderator) => ({ pair: variables, moderator }))
        : [...variables].reverse().map((moderator) => ({ pair: variables.filter((v) => v !== moderator), moderator }));
    if (readings.length === 0) note("No variable moderates this pair.");
    if (readings.length > MOST_CURVES)
        note(`The curves are those of the ${MOST_CURVES} strongest of ${readings.length} moderators.`);
    const curves = (isPair || fitted ? readings : [])
        .filter(({ pair }) => !pair.every((index) => model.exogenous.includes(index)))
        .slice(0, MOST_CURVES);
    return [
        html("h3", {}, `${isPair ? pairKind : "Moderation"} effect: ${effectName(model, variables)}`),
        html("dl", { class: "facts" }, ...facts),
        html(
            "div",
            { class: "cards" },
            summary,
            ...(model.times.length > 0 ? [courseFigure(model, variables, held, time)] : []),
            ...curves.map(({ pair, moderator }) => curveFigure(model, pair, moderator, held)),
        ),
    ];
}
