// A pair's strength against one moderator, drawn when an effect is opened.

const CURVE = { left: 58, right: 318, top: 28, bottom: 168, floor: 200, blue: "#0072b2", grey: "#59636e" };

/**
 * Round numbers within a range.
 * @param {number} low
 * @param {number} high
 */
function ticksWithin(low, high) {
    const power = 10 ** Math.floor(Math.log10((high - low) / 6));
    const step = present([1, 2, 5, 10].find((digit) => digit * power * 6.001 >= high - low)) * power;
    const first = Math.ceil(low / step);
    return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/**
 * Maps the range of `values`, with a margin, to the pixels `from` to `to`.
 * @param {number[]} values
 * @param {number} from
 * @param {number} to
 */
function linearScale(values, from, to) {
    const margin = 0.04 * (Math.max(...values) - Math.min(...values)) || 0.1;
    const low = Math.min(...values) - margin;
    const high = Math.max(...values) + margin;
    return {
        ticks: ticksWithin(low, high),
        at: (/** @type {number} */ value) => Number((from + ((to - from) * (value - low)) / (high - low)).toFixed(1)),
    };
}

/**
 * @param {number} x
 * @param {number} y
 * @param {string} text
 * @param {Attributes} more
 */
function curveText(x, y, text, more = {}) {
    return svg("text", { x, y, "font-size": 11, "text-anchor": "middle", fill: "#1f2328", ...more }, text);
}

/**
 * Squeezes a text that may be too long for its room.
 * @param {string} text
 * @param {number} room
 * @returns {Attributes}
 */
function fitted(text, room) {
    const width = [...text].reduce((sum, letter) => sum + (letter >= "\u1100" && letter !== "–" ? 12 : 6.2), 0);
    return width > room ? { textLength: room, lengthAdjust: "spacingAndGlyphs" } : {};
}

/**
 * @param {string} title
 * @param {Variable} moderator
 * @param {number[]} weights By stop.
 * @param {number[][]} band The moderator's value, the lower and the upper end; or empty.
 * @param {number | undefined} stop Where the moderator is held.
 */
function drawCurve(title, moderator, weights, band, stop) {
    const { left, right, top, bottom, floor, blue, grey } = CURVE;
    const middle = (left + right) / 2;
    const lines = "textLength" in fitted(title, 260) ? title.split(/(?<=^[^–→]* [–→]) /) : [title];
    const along = moderator.name + (moderator.origin ? `, from ${moderator.origin}` : "");
    const { categories, bins = [] } = moderator;
    const values = weights.map((_, index) => valueAt(moderator, index));
    const ends = categories.length > 0 ? [-0.4, categories.length - 0.6] : bins.flatMap(([low, high]) => [low, high]);
    const x = linearScale([...values, ...ends], left, right);
    const y = linearScale([0, ...weights, ...band.flatMap((point) => point.slice(1))], bottom, top);
    const picture = svg("svg", {
        width: 332,
        height: 242,
        viewBox: "0 0 332 242",
        role: "img",
        "aria-label": `Strength of ${title} against ${moderator.name}`,
        "font-family": "Arial, Helvetica, sans-serif",
    });
    const line = (/** @type {number[][]} */ points, /** @type {Attributes} */ look) =>
        picture.append(svg("polyline", { points: points.join(" "), fill: "none", ...look }));
    picture.append(
        svg("rect", { width: 332, height: 242, fill: "#ffffff" }),
        ...lines.map((text, index) =>
            curveText(middle, 22 + 13 * (index - lines.length + 1), text, {
                "font-weight": "bold",
                ...fitted(text, 260),
            }),
        ),
        curveText(middle, floor + 32, along, { "font-size": 12, ...fitted(along, 260) }),
        curveText(-(top + bottom) / 2, 15, "Strength", { "font-size": 12, transform: "rotate(-90)" }),
    );
    for (const tick of y.ticks) {
        line(
            [
                [left, y.at(tick)],
                [right, y.at(tick)],
            ],
            { stroke: tick === 0 ? grey : "#e8ebee" },
        );
        picture.append(curveText(left - 5, y.at(tick) + 4, roundText(tick), { "text-anchor": "end" }));
    }
    for (const tick of categories.length > 0 ? values : x.ticks) {
        const label = categories[tick] ?? roundText(tick);
        line(
            [
                [x.at(tick), floor],
                [x.at(tick), floor + 4],
            ],
            { stroke: grey },
        );
        picture.append(
            curveText(x.at(tick), floor + 16, label, fitted(label, 230 / (categories.length || x.ticks.length))),
        );
    }
    const tallest = Math.max(...bins.map((bin) => bin[2]));
    for (const [low, high, count] of bins) {
        const height = (26 * count) / tallest;
        const width = x.at(high) - x.at(low);
        picture.append(svg("rect", { x: x.at(low), y: floor - height, width, height, fill: "#c3c9d0" }));
    }
    line(
        [
            [left, top],
            [left, floor],
            [right, floor],
        ],
        { stroke: grey },
    );

    const lower = band.map((point) => [x.at(point[0]), y.at(point[1])]);
    const upper = band.map((point) => [x.at(point[0]), y.at(point[2])]);
    const points = values.map((value, index) => [x.at(value), y.at(weights[index])]);
    if (categories.length > 0) {
        lower.forEach((end, index) => line([end, upper[index]], { stroke: blue, "stroke-width": 9, opacity: 0.25 }));
        for (const [cx, cy] of points) picture.append(svg("circle", { cx, cy, r: 4, fill: blue }));
    } else {
        line([...lower, ...upper.reverse()], { fill: blue, opacity: 0.18 });
        line(points, { stroke: blue, "stroke-width": 2.2 });
    }
    if (stop !== undefined) {
        const [cx, cy] = points[stop];
        picture.append(svg("circle", { cx, cy, r: 6, fill: "none", stroke: "#1f2328", "stroke-width": 1.6 }));
    }
    return picture;
}
