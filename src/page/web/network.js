// Brings to life the picture that the program drew: it restyles effects, and finds what is pointed at.

/**
 * @typedef {object} DrawingRules
 * @property {number} scale The weight that gets the thickest line.
 * @property {number} thinnest
 * @property {number} thickest
 * @property {number} palest The opacity of an effect of size 0.
 * @property {number[]} opaque The sizes from which pairs, and moderation effects, are opaque.
 * @property {string} constant The colour of the effects that do not change, where others do.
 * @property {string[]} colours For the signs -1, 0 and 1.
 * @property {string[]} darker The same for moderation effects.
 * @property {{variables: number[], x: number, y: number}[]} places Where each drawn effect's number goes.
 */
/**
 * @typedef {object} DrawnEffect
 * @property {number[]} variables
 * @property {SVGGElement} group
 * @property {SVGPolylineElement[]} lines
 * @property {{x: number, y: number}} place
 * @property {number} weight The weight as drawn.
 * @property {Emphasis} emphasis
 */
/** @typedef {"usual" | "changing" | "constant"} Emphasis */

const MOST_NUMBERS = 60;

/**
 * @param {SVGPolygonElement} head Of an arrow: its tip, and the ends of its two wings.
 * @param {number} wing The length of a wing.
 */
function widenHead({ points }, wing) {
    const [left, right] = [points.getItem(1), points.getItem(2)];
    const [dx, dy] = [left.x - right.x, left.y - right.y];
    const growth = wing / Math.hypot(dx, dy) - 0.5;
    [left.x, left.y, right.x, right.y] = [
        left.x + growth * dx,
        left.y + growth * dy,
        right.x - growth * dx,
        right.y - growth * dy,
    ];
}

class NetworkView {
    /**
     * @param {Element} figure
     * @param {Model} model
     */
    constructor(figure, model) {
        this.model = model;
        this.canvas = /** @type {HTMLElement} */ (figure.querySelector(".canvas"));
        this.picture = present(figure.querySelector("svg"));
        this.zoom = 1;
        this.picture.style.setProperty("--largest-width", `${1.3 * this.picture.viewBox.baseVal.width}px`);
        const fitted = new Map(model.effects.map((effect) => [keyOf(effect.variables), effect.weight]));
        const groups = new Map([...this.groups(".effect")].map((group) => [group.dataset.variables, group]));
        /** @type {Map<string, DrawnEffect>} */
        this.drawn = new Map();
        for (const { variables, ...place } of model.drawing.places) {
            const key = keyOf(variables);
            const group = present(groups.get(key));
            const lines = [...group.querySelectorAll("polyline")].slice(0, variables.length === 2 ? 1 : 3);
            const weight = fitted.get(key) ?? 0;
            this.drawn.set(key, { variables, group, lines, place, weight, emphasis: "usual" });
            group.dataset.weight = String(weight);
        }
        this.picture.classList.toggle("crowded", this.drawn.size > 300);
        this.nodes = new Map([...this.groups(".node")].map((group) => [Number(group.dataset.variable), group]));
        this.numbers = svg("g", { "font-size": 13, "font-weight": "bold", "text-anchor": "middle", class: "numbers" });
        this.nodes.values().next().value?.parentElement?.append(this.numbers);
    }

    /** @param {string} selector */
    groups(selector) {
        return /** @type {NodeListOf<SVGGElement>} */ (this.picture.querySelectorAll(selector));
    }

    /**
     * Lines follow src/plot/network/network.cpp, and their dashes canvas/drawing.cpp.
     * @param {DrawnEffect} drawn
     * @param {Effect} effect
     */
    restyle({ group, lines, emphasis }, { variables, weight, sign, conflict, doubtful }) {
        const { scale, thinnest, thickest, palest, opaque, colours, darker, constant } = this.model.drawing;
        const width = thinnest + (thickest - thinnest) * Math.min(Math.abs(weight) / scale, 2) ** 1.3;
        const depth = emphasis === "changing" ? 1 : Math.min(1, Math.abs(weight) / opaque[variables.length - 2]);
        const opacity = palest + (1 - palest) * depth;
        const colour = emphasis === "constant" ? constant : (variables.length === 3 ? darker : colours)[sign + 1];
        const dashes = [`${4 + 1.5 * width} ${2.5 + 0.5 * width}`, `${1 + 0.4 * width} ${1.8 + 0.3 * width}`, "none"];
        // A doubtful triangle keeps its faint lines.
        for (const line of doubtful && variables.length === 3 ? [] : lines) {
            fill(line, { stroke: colour, "stroke-width": width, "stroke-dasharray": dashes[sign + 1] });
            fill(line, { "stroke-opacity": opacity });
        }
        const directed = largestLag(this.model) > 0;
        const shapes = directed || variables.length === 3 ? [...group.querySelectorAll("polygon")] : [];
        if (directed) {
            widenHead(shapes[0], 3 + 0.8 * width);
            fill(shapes[0], { "fill-opacity": opacity });
        }
        for (const shape of doubtful && variables.length === 3 ? [] : shapes)
            fill(shape, { fill: conflict ? "#f0e442" : colour });
        // An edge's line, or a triangle, is followed by its mark for a sign conflict or a doubt.
        for (const mark of directed ? [] : [...group.children].slice(variables.length === 2 ? 2 : 5))
            fill(mark, { display: conflict || doubtful ? "inline" : "none" });
        present(group.querySelector("title")).textContent = `${effectName(this.model, variables)}: ${decimal(weight)}`;
    }

    /**
     * Shows these effects. The edges that differ from the fitted model's are stressed, and carry their weights if they
     * are few.
     * @param {Map<string, Effect>} effects
     * @param {Map<string, Effect>} fitted
     * @param {Held} held
     */
    show(effects, fitted, held) {
        const changed = new Map();
        for (const [key, { variables, place }] of this.drawn) {
            const effect = effects.get(key);
            if (effect && variables.length === 2 && Math.abs(effect.weight - (fitted.get(key)?.weight ?? 0)) > 1e-9)
                changed.set(key, { ...place, effect });
        }
        for (const [key, drawn] of this.drawn) {
            const effect = effects.get(key);
            const weight = effect?.weight ?? 0;
            const emphasis = changed.size === 0 ? "usual" : changed.has(key) ? "changing" : "constant";
            if (weight === drawn.weight && emphasis === drawn.emphasis) continue;
            drawn.weight = weight;
            drawn.emphasis = emphasis;
            fill(drawn.group, { display: effect ? "inline" : "none", "data-weight": weight });
            if (effect) this.restyle(drawn, effect);
        }
        this.numbers.replaceChildren();
        for (const { x, y, effect } of changed.size <= MOST_NUMBERS ? changed.values() : []) {
            const text = decimal(effect.weight, 2) + (effect.conflict ? "!" : "") + (effect.doubtful ? "?" : "");
            const width = 6.6 * text.length + 2;
            const patch = {
                x: x - width / 2,
                y: y - 7.5,
                width,
                height: 15,
                fill: effect.conflict ? "#f0e442" : "#ffffff",
            };
            this.numbers.append(svg("rect", { ...patch, "fill-opacity": 0.92 }), svg("text", { x, y: y + 4.5 }, text));
        }
        for (const [variable, node] of this.nodes) {
            if (held.has(variable)) node.setAttribute("opacity", "0.35");
            else node.removeAttribute("opacity");
        }
    }

    /**
     * Fades all but these effects and variables; with no variable, nothing.
     * @param {number[][]} effects
     * @param {number[]} variables
     */
    highlight(effects, variables) {
        for (const group of this.groups(".lit")) group.classList.remove("lit");
        for (const effect of effects) this.drawn.get(keyOf(effect))?.group.classList.add("lit");
        for (const variable of variables) this.nodes.get(this.model.variables[variable].node)?.classList.add("lit");
        this.picture.classList.toggle("focused", variables.length > 0);
    }

    /**
     * The variables of the node or effect under a click. Lines are thin, so a near miss counts.
     * @param {MouseEvent} event
     * @returns {number[]}
     */
    pointedAt(event) {
        const hit = /** @type {SVGGElement | null} */ (/** @type {Element} */ (event.target).closest(".node, .effect"));
        if (hit)
            return present(hit.dataset.variable ?? hit.dataset.variables)
                .split(" ")
                .map(Number);
        const toPicture = this.numbers.getScreenCTM()?.inverse();
        const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toPicture);
        let nearest = { variables: /** @type {number[]} */ ([]), distance: 9 * (toPicture?.a ?? 1) };
        for (const { variables, lines, weight } of this.drawn.values()) {
            const paths = weight === 0 ? [] : lines.map(({ points }) => [...points]);
            for (const [from, to] of paths.flatMap((path) => path.slice(1).map((end, i) => [path[i], end]))) {
                const [dx, dy] = [to.x - from.x, to.y - from.y];
                const share = Math.min(1, Math.max(0, ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy)));
                const distance = Math.hypot(from.x + share * dx - x, from.y + share * dy - y);
                if (distance < nearest.distance) nearest = { variables, distance };
            }
        }
        return nearest.variables;
    }

    /** @param {number} factor */
    magnify(factor) {
        const { canvas, picture } = this;
        const width = present(picture.getScreenCTM()).a * picture.viewBox.baseVal.width;
        const zoom = Math.min(Math.max(this.zoom * factor, 1), 40);
        const grown = zoom / this.zoom;
        const centre = [canvas.scrollLeft + canvas.clientWidth / 2, canvas.scrollTop + canvas.clientHeight / 2];
        this.zoom = zoom;
        picture.classList.toggle("zoomed", zoom > 1);
        picture.style.setProperty("--zoomed-width", `${grown * width}px`);
        canvas.scrollTo(grown * centre[0] - canvas.clientWidth / 2, grown * centre[1] - canvas.clientHeight / 2);
    }

    /**
     * Enlarges a picture that is too small to read, and scrolls to a node.
     * @param {number} variable
     */
    bringIntoView(variable) {
        const node = this.nodes.get(this.model.variables[variable].node);
        const shrunk = present(this.picture.getScreenCTM()).a;
        if (node && shrunk < 0.6) this.magnify(0.9 / shrunk);
        const [target, frame] = [node?.getBoundingClientRect(), this.canvas.getBoundingClientRect()];
        if (target) this.canvas.scrollBy(target.x - frame.x - frame.width / 2, target.y - frame.y - frame.height / 2);
    }
}
