// Downloads of figures.

/**
 * @param {string} name
 * @param {Blob} content
 */
function saveFile(name, content) {
    const address = URL.createObjectURL(content);
    html("a", { href: address, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(address), 60000);
}

/**
 * The picture as it is now, with the lines of its `data-caption` beneath.
 * @param {SVGSVGElement} picture
 */
function standalone(picture) {
    const copy = /** @type {SVGSVGElement} */ (picture.cloneNode(true));
    const { x, y } = picture.viewBox.baseVal;
    let { width, height } = picture.viewBox.baseVal;
    for (const line of picture.dataset.caption?.split("\n") ?? []) {
        copy.append(svg("text", { x: x + 14, y: y + height + 2, "font-size": 12, fill: "#1f2328" }, line));
        height += 16;
        width = Math.max(width, 28 + 7 * line.length);
    }
    for (const name of ["style", "class", "data-caption"]) copy.removeAttribute(name);
    fill(copy, { width, height, viewBox: `${x} ${y} ${width} ${height}` });
    fill(present(copy.querySelector("rect")), { width, height });
    return { width, height, file: new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" }) };
}

/**
 * @param {SVGSVGElement} picture
 * @param {string} name
 */
async function savePng(picture, name) {
    const { width, height, file } = standalone(picture);
    const image = html("img", { src: URL.createObjectURL(file) });
    await image.decode();
    const scale = Math.min(300 / 96, 8000 / Math.max(width, height));
    const canvas = html("canvas", { width: Math.floor(scale * width), height: Math.floor(scale * height) });
    present(canvas.getContext("2d")).drawImage(image, 0, 0, canvas.width, canvas.height);
    URL.revokeObjectURL(image.src);
    canvas.toBlob((png) => saveFile(name, present(png)));
}

/**
 * @param {SVGSVGElement} picture
 * @param {string} name Without an ending.
 */
function downloadBar(picture, name) {
    const what = picture.getAttribute("aria-label");
    return html(
        "div",
        { class: "tools" },
        button("Save SVG", () => saveFile(`${name}.svg`, standalone(picture).file), {
            "aria-label": `Save SVG: ${what}`,
        }),
        button("Save PNG", () => savePng(picture, `${name}.png`), { "aria-label": `Save PNG: ${what}` }),
    );
}
