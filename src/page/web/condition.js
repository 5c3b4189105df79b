// Conditions the model as `mnm condition` does (src/model/condition.cpp and combine.cpp): a product with one held
// factor adds slope × value to the coefficient of its free factor, and the regressions are then combined again.

/**
 * @typedef {object} Variable
 * @property {string} name
 * @property {number} node Itself, or the variable that it is a lagged copy of.
 * @property {number} lag
 * @property {string} origin What the values of a centred variable count from; else empty.
 * @property {"gaussian" | "count" | "categorical"} type
 * @property {string[]} categories
 * @property {number} mean
 * @property {number} sd
 * @property {{first: number, step: number, count: number, scores?: number[]}} [stops] Of its slider.
 * @property {[low: number, high: number, count: number][]} [bins]
 */
/**
 * @typedef {object} Effect
 * @property {number[]} variables Ascending.
 * @property {number} weight
 * @property {number} sign
 * @property {boolean} conflict
 * @property {boolean} [doubtful] It failed the check for curvature, or is an edge that such an effect moved.
 * @property {(number | null)[]} nodewise Null for an exogenous variable.
 */
/**
 * A coefficient in the regression of `node`; `second` is -1 unless it belongs to a product.
 * @typedef {[node: number, category: number, first: number, firstLevel: number, second: number, secondLevel: number,
 *            value: number, scale: number]} Term
 */
/**
 * @typedef {object} Model
 * @property {"and" | "or"} rule
 * @property {"magnitude" | "mean" | "geometric"} combine
 * @property {boolean} overparameterize
 * @property {Variable[]} variables
 * @property {number[]} moderators
 * @property {number[]} exogenous
 * @property {Effect[]} effects
 * @property {Term[]} terms
 * @property {{time: number, rows: number, effects: Effect[], terms: Term[]}[]} times Of a time-varying model.
 * @property {number} replicates
 * @property {{variables: number[], points: number[][]}[]} bands
 * @property {DrawingRules} drawing
 */
/** @typedef {Map<number, number>} Held The stop, or the category, at which each held variable is. */

/** @param {number[]} variables */
function keyOf(variables) {
    return variables.join(" ");
}

/** @param {Model} model */
function largestLag(model) {
    return present(model.variables.at(-1)).lag;
}

/**
 * What is held together with a moderator: itself, or its copies at all lags.
 * @param {Model} model
 * @param {number} moderator
 */
function copiesOf({ variables }, moderator) {
    const { node, lag } = variables[moderator];
    return lag === 0 ? [moderator] : [...variables.keys()].filter((v) => variables[v].node === node && v !== node);
}

/** @param {number[]} variables */
function ascending(variables) {
    return variables.filter((variable) => variable >= 0).sort((a, b) => a - b);
}

/**
 * In the data's units, or the index of a category.
 * @param {Variable} variable
 * @param {number} stop
 */
function valueAt({ stops }, stop) {
    return stops ? (stops.first + stop) * stops.step : stop;
}

/**
 * On the model's scale.
 * @param {Variable} variable
 * @param {number} stop
 */
function scoreAt(variable, stop) {
    if (variable.type !== "gaussian") return valueAt(variable, stop);
    return variable.stops?.scores?.[stop] ?? (valueAt(variable, stop) - variable.mean) / variable.sd;
}

/** @param {Variable} variable */
function stopCount(variable) {
    return variable.stops?.count ?? variable.categories.length;
}

/**
 * A term once the held variables are put in; null if only a constant is left of it.
 * @param {Model} model
 * @param {Term} term
 * @param {Held} held
 * @returns {Term | null}
 */
function substitute(model, term, held) {
    const [node, category, first, firstLevel, second, secondLevel, value, scale] = term;
    if (held.has(node)) return null;
    if (!held.has(first) && !held.has(second)) return term;
    if (second < 0 || (held.has(first) && held.has(second))) return null;
    const [fixed, level, free, freeLevel] = held.has(first)
        ? [first, firstLevel, second, secondLevel]
        : [second, secondLevel, first, firstLevel];
    const variable = model.variables[fixed];
    const stop = present(held.get(fixed));
    const factor = variable.type === "categorical" ? Number(stop === level) : scoreAt(variable, stop);
    return [node, category, free, freeLevel, -1, 0, (value / scale) * factor, 1];
}

/**
 * The estimate of an effect in the regression of `node`: the mean size of its block of coefficients, zeros included,
 * and the direction that they vote for.
 * @param {Model} model
 * @param {number[]} variables
 * @param {number} node
 * @param {Term[]} terms
 */
function nodewiseEstimate(model, variables, node, terms) {
    const categories = (/** @type {number} */ index) => model.variables[index]?.categories.length ?? 0;
    /** @type {Map<string, {value: number, turn: number}>} */
    const columns = new Map();
    for (const [response, category, first, firstLevel, second, secondLevel, value] of terms) {
        if (response !== node) continue;
        // Of a binary response only the second category counts, and an indicator of a first one reverses the direction.
        let turn = categories(node) > 0 && category === 0 ? 0 : 1;
        if (categories(first) > 0 && firstLevel === 0) turn = -turn;
        if (categories(second) > 0 && secondLevel === 0) turn = -turn;
        const column = keyOf([category, firstLevel, secondLevel]);
        columns.set(column, { value: value + (columns.get(column)?.value ?? 0), turn });
    }
    let size = 0;
    let direction = 0;
    for (const { value, turn } of columns.values()) {
        size += Math.abs(value);
        direction += turn * value;
    }
    for (const index of variables) {
        if (categories(index) > 0) size /= categories(index) - (index === node || model.overparameterize ? 0 : 1);
    }
    const vote = variables.every((index) => categories(index) <= 2) ? Math.sign(direction) : 0;
    return { value: vote < 0 ? -size : size, vote };
}

/**
 * The effect that these terms make up, or null if the rule rejects it.
 * @param {Model} model
 * @param {number[]} variables
 * @param {Term[]} terms
 * @returns {Effect | null}
 */
function combineTerms(model, variables, terms) {
    const responses = variables.filter((node) => !model.exogenous.includes(node));
    const estimates = responses.map((node) => nodewiseEstimate(model, variables, node, terms));
    const nodewise = estimates.map(({ value }) => value);
    if (model.rule === "and" && nodewise.includes(0)) return null;
    const votes = estimates.reduce((sum, { vote }) => sum + vote, 0);
    const voters = estimates.filter(({ vote }) => vote !== 0).length;
    const conflict = Math.abs(votes) < voters;
    const mean = (/** @type {number[]} */ values) => values.reduce((sum, value) => sum + value) / values.length;
    let sign = Math.sign(votes);
    let weight;
    // An edge has to pass through zero as its moderator moves.
    if (model.combine === "mean" || (conflict && variables.length === 2)) {
        weight = mean(nodewise);
        sign = voters > 0 ? Math.sign(weight) : 0;
    } else {
        const sizes = nodewise.map(Math.abs);
        weight = (sign || 1) * (model.combine === "geometric" ? Math.exp(mean(sizes.map(Math.log))) : mean(sizes));
    }
    const perVariable = variables.map((node) => nodewise[responses.indexOf(node)] ?? null);
    return weight === 0 ? null : { variables, weight, sign, conflict, nodewise: perVariable };
}

/**
 * The effects, by key, that these terms give once at least one variable is held. Time is linear in the terms.
 * @param {Model} model
 * @param {Term[]} terms
 * @param {Held} held
 */
function condition(model, terms, held) {
    /** @type {Map<string, {variables: number[], block: Term[]}>} */
    const blocks = new Map();
    for (const original of terms) {
        const term = substitute(model, original, held);
        if (!term) continue;
        const variables = ascending([term[0], term[2], term[4]]);
        const key = keyOf(variables);
        if (!blocks.has(key)) blocks.set(key, { variables, block: [] });
        present(blocks.get(key)).block.push(term);
    }
    /** @type {Map<string, Effect>} */
    const effects = new Map();
    for (const [key, { variables, block }] of blocks) {
        const effect = combineTerms(model, variables, block);
        if (effect) effects.set(key, effect);
    }
    for (const { variables } of model.effects.filter(({ doubtful }) => doubtful)) {
        const heir = effects.get(keyOf(variables.filter((index) => !held.has(index))));
        if (heir) heir.doubtful = true;
    }
    return effects;
}

/**
 * A pair's strength at each stop of a moderator, with the other held variables where they are.
 * @param {Model} model
 * @param {number[]} pair Ascending.
 * @param {number} moderator
 * @param {Held} held
 */
function strengths(model, pair, moderator, held) {
    const terms = model.terms.filter(([node, , first, , second]) => {
        const partner = pair[1 - pair.indexOf(node)];
        return pair.includes(node) && (first === partner || second === partner);
    });
    const others = new Map([...held].filter(([variable]) => !pair.includes(variable)));
    return Array.from(
        { length: stopCount(model.variables[moderator]) },
        (_, stop) => condition(model, terms, others.set(moderator, stop)).get(keyOf(pair))?.weight ?? 0,
    );
}
