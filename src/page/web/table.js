// Tables that sort and search. Only the first rows become elements, so any length stays quick.

/** @typedef {string | number | boolean | null} Cell */
/**
 * @typedef {object} TableData
 * @property {string} caption
 * @property {{name: string, decimals: number, texts?: string[]}[]} headings With `texts` where decimals do not do.
 * @property {Cell[][]} rows
 * @property {number[][]} effects By row, the effect that its first cell opens; or empty.
 */

const FIRST_ROWS = 25;
const PRINTED_ROWS = 300;
const nameOrder = new Intl.Collator("en", { numeric: true });

/**
 * @param {Cell} cell
 * @param {number} decimals
 */
function cellText(cell, decimals) {
    if (typeof cell === "boolean") return cell ? "yes" : "no";
    return typeof cell === "number" ? decimal(cell, decimals) : (cell ?? "");
}

class SortableTable {
    /**
     * @param {TableData} data
     * @param {(variables: number[]) => void} openEffect
     */
    constructor(data, openEffect) {
        this.data = data;
        this.openEffect = openEffect;
        this.limit = FIRST_ROWS;
        this.query = "";
        this.sortColumn = -1;
        this.ascending = true;
        this.head = html("tr");
        this.body = html("tbody");
        this.count = html("span", { class: "hint" });
        this.more = button("Show more", () => this.show(4 * this.limit));
        this.search = searchBox(`Search: ${data.caption}`, (typed) => {
            this.query = typed.toLowerCase();
            this.render();
        });
        this.search.placeholder = "Search";
        const table = html("table", { "aria-label": data.caption }, html("thead", {}, this.head), this.body);
        this.element = html(
            "div",
            { class: "table" },
            html("div", { class: "table-top" }, html("h3", {}, data.caption), this.search),
            html("div", { class: "scroll" }, table),
            html("p", {}, this.count, " ", this.more),
        );
        let onScreen = this.limit;
        addEventListener("beforeprint", () => this.show(Math.max((onScreen = this.limit), PRINTED_ROWS)));
        addEventListener("afterprint", () => this.show(onScreen));
        this.render();
    }

    /** @param {number} limit */
    show(limit) {
        this.limit = limit;
        this.render();
    }

    /** @param {number} column */
    sortBy(column) {
        this.ascending = column === this.sortColumn ? !this.ascending : !this.isNumeric(column);
        this.sortColumn = column;
        this.render();
        /** @type {HTMLElement} */ (this.head.querySelector("[aria-sort] button")).focus();
    }

    /** @param {number} column */
    isNumeric(column) {
        return this.data.rows.some((row) => typeof row[column] === "number");
    }

    /** The indices of the rows that hold every word of the query, in order; blanks come last either way. */
    matches() {
        const { rows } = this.data;
        const words = this.query.split(" ").filter(Boolean);
        const holds = (/** @type {Cell[]} */ row, /** @type {string} */ word) =>
            row.some((cell) => typeof cell === "string" && cell.toLowerCase().includes(word));
        const found = [...rows.keys()].filter((index) => words.every((word) => holds(rows[index], word)));
        if (this.sortColumn < 0) return found;
        return found.sort((i, j) => {
            const [a, b] = [rows[i][this.sortColumn], rows[j][this.sortColumn]];
            if (a === null || b === null) return Number(a === null) - Number(b === null);
            const order = typeof a === "string" ? nameOrder.compare(a, String(b)) : Number(a) - Number(b);
            return this.ascending ? order : -order;
        });
    }

    /** The columns that have any value. */
    columns() {
        const { headings, rows } = this.data;
        return headings
            .map((heading, index) => ({ ...heading, index, kind: this.isNumeric(index) ? "number" : "text" }))
            .filter(({ index }) => rows.some((row) => row[index] !== null && row[index] !== ""));
    }

    render() {
        const { rows, effects } = this.data;
        const columns = this.columns();
        this.head.replaceChildren(
            ...columns.map(({ index, name, kind }) => {
                const cell = html(
                    "th",
                    { scope: "col", class: kind },
                    button(name, () => this.sortBy(index)),
                );
                if (index === this.sortColumn) cell.ariaSort = this.ascending ? "ascending" : "descending";
                return cell;
            }),
        );
        const found = this.matches();
        const lines = document.createDocumentFragment();
        for (const row of found.slice(0, this.limit)) {
            const cells = columns.map(({ index, decimals, texts, kind }) => {
                const text = texts?.[row] ?? cellText(rows[row][index], decimals);
                const opens = index === 0 && effects.length > 0;
                return html("td", { class: kind }, opens ? button(text, () => this.openEffect(effects[row])) : text);
            });
            lines.append(html("tr", {}, ...cells));
        }
        this.body.replaceChildren(lines);
        const shown = this.body.childElementCount;
        this.count.textContent =
            rows.length === 0 ? "None." : shown < rows.length ? `${shown} of ${rows.length} rows.` : "";
        this.more.hidden = shown === found.length;
        this.search.hidden = rows.length < 2 && this.query === "";
    }

    /**
     * The numbers in an effect's row, as pairs of heading and text.
     * @param {number[]} variables
     */
    numbersOf(variables) {
        const place = this.data.effects.findIndex((effect) => keyOf(effect) === keyOf(variables));
        const row = this.data.rows[place];
        if (!row) return [];
        return this.columns()
            .filter(({ index }) => typeof row[index] === "number")
            .map(({ index, name, decimals, texts }) => [name, texts?.[place] ?? cellText(row[index], decimals)]);
    }
}
