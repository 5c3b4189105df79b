"""--select fdr as its formulas read: every candidate is tested, each with regressions of its own."""
from itertools import combinations, product

import numpy as np
from scipy.stats import chi2


class Plain:
    """`types` has g, c or p for each column. An effect is an ascending tuple of columns."""

    def __init__(self, values, types, weights=None, covariates=None):
        self.types = types
        self.n = len(values)
        self.w = np.ones(self.n) if weights is None else weights
        self.fixed = np.column_stack([np.ones(self.n)] + ([] if covariates is None else [covariates]))
        self.blocks = [x[:, None] == np.unique(x)[1:] if kind == "c" else x[:, None] if kind == "p"
                       else ((x - x.mean()) / x.std(ddof=1))[:, None] for x, kind in zip(values.T, types)]

    def columns(self, effects, node):
        """As rows x response categories x parameters."""
        found = [np.zeros((self.n, self.blocks[node].shape[1], 0))]
        for effect in effects:
            for levels in product(*(range(self.blocks[v].shape[1]) for v in effect)):
                column = np.zeros((*self.blocks[node].shape, 1))
                factors = [self.blocks[v][:, level] for v, level in zip(effect, levels) if v != node]
                column[:, levels[effect.index(node)], 0] = np.prod(factors, axis=0)
                found.append(column)
        return np.concatenate(found, axis=2)

    def design(self, effects, node):
        levels = np.eye(self.blocks[node].shape[1])
        fixed = np.einsum("ij,ab->iajb", self.fixed, levels).reshape(self.n, len(levels), -1)
        return np.concatenate([self.columns(effects, node), fixed], axis=2)

    def regress(self, x, node):
        """Newton's method: the coefficients, the residuals and each row's variance matrix."""
        kind, y = self.types[node], self.blocks[node]
        b = np.zeros(x.shape[2])
        for _ in range(2 if kind == "g" else 10):
            mean = x @ b if kind == "g" else np.exp(x @ b)
            if kind == "c":
                mean /= 1 + mean.sum(axis=1, keepdims=True)
            variance = (np.ones_like(mean) if kind == "g" else mean)[:, :, None] * np.eye(y.shape[1])
            if kind == "c":
                variance -= mean[:, :, None] * mean[:, None, :]
            b += np.linalg.solve(self.cross(x, variance @ x), self.cross(x, (y - mean)[:, :, None]))[:, 0]
        return b, y - mean, variance

    def cross(self, a, b, power=1):
        return np.tensordot(a * self.w[:, None, None] ** power, b, ([0, 1], [0, 1]))

    def margins(self, effect):
        return set(combinations(effect, 2)) if len(effect) == 3 and {self.types[v] for v in effect} != {"g"} else set()

    def scores(self, effect, adjusted, node):
        """The score, its rows without and with the effect fitted, and its model-based variance."""
        whole = self.design([e for e in adjusted if node in e], node)
        b, r, variance = self.regress(whole, node)
        working = variance @ (whole @ b)[:, :, None] + r[:, :, None]

        def residual_on(x):
            return working - variance @ x @ np.linalg.solve(self.cross(x, variance @ x), self.cross(x, working))

        others = self.design([e for e in set(adjusted) | self.margins(effect) if node in e and e != effect], node)
        own = self.columns([effect], node)
        x = own - others @ np.linalg.solve(self.cross(others, variance @ others), self.cross(others, variance @ own))
        null, fitted = residual_on(others), residual_on(np.concatenate([others, own], axis=2))
        count = np.count_nonzero(self.w) * r.shape[1]
        inflation = count / (count - others.shape[2])
        dispersion = 1
        if self.types[node] != "c":
            dispersion = inflation * self.cross(null, null / variance).item() / self.w.sum()
        rows = [self.w[:, None] * (x * residual).sum(axis=1) / dispersion for residual in (null, fitted)]
        return (rows[0].sum(axis=0), rows[0] * inflation ** 0.5, rows[1] * inflation ** 0.5,
                self.cross(x, variance @ x, 2) / dispersion)

    def p_value(self, effect, adjusted):
        nodes = [v for v in effect if self.types[v] == "g"] or effect
        score, null, fitted, models = map(np.array, zip(*(self.scores(effect, adjusted, v) for v in nodes)))
        agreement = (null.sum(axis=0) ** 2).sum() / np.linalg.norm(null, axis=(1, 2)).sum() ** 2
        score, null, fitted = score.sum(axis=0), null.sum(axis=0), fitted.sum(axis=0)
        sds = np.sqrt(np.trace(models, axis1=1, axis2=2))
        model = max(agreement, 1 / len(nodes)) * sds.sum() * (models / sds[:, None, None]).sum(axis=0)
        variances = fitted.T @ fitted, 0.75 * null.T @ null, model
        return chi2.sf(min(score @ np.linalg.solve(variance, score) for variance in variances), len(score))

    @staticmethod
    def adjust(p_values, size, level):
        ranked = sorted((p, effect) for effect, p in p_values.items() if p < 0.05)
        scaled = [p * size / rank for rank, (p, _) in enumerate(ranked, 1)]
        return {effect: min(scaled[i:]) for i, (_, effect) in enumerate(ranked) if min(scaled[i:]) <= level}

    def discoveries(self, p_values, triples, level, pairs_needed):
        """The findings, with their adjusted p-values. An effect without a p-value counts with 1."""
        pairs = list(combinations(range(len(self.types)), 2))
        found = self.adjust({e: p_values.get(e, 1) for e in pairs}, len(pairs), level)
        admitted = [t for t in triples if sum(pair in found for pair in combinations(t, 2)) >= pairs_needed]
        return found | self.adjust({e: p_values.get(e, 1) for e in admitted}, len(admitted), level)

    def shortlist(self, start, triples, level, pairs_needed):
        """The effects of the final fit, given those that the lasso selects."""
        fitted = set(start).union(*map(self.margins, start))
        p_values = {e: self.p_value(e, fitted) for e in [*combinations(range(len(self.types)), 2), *triples]}
        found = set(self.discoveries(p_values, triples, 1.5 * level, pairs_needed))
        grown = fitted.union(found, *map(self.margins, found))
        found |= {effect for effect in fitted if min(p_values[effect], self.p_value(effect, grown)) < 0.05}
        found = found.union(*map(self.margins, fitted))
        return found.union(*map(self.margins, found))

    def curvature_z(self, triple, effects, node):
        """The HC3 z-value of a signed triple in the regression of a Gaussian variable, given squares too."""
        others = [v for v in triple if v != node]
        held = {e for e in effects if node in e} | {tuple(sorted((node, v))) for v in others}
        squares = [self.blocks[v] ** 2 for v in others if self.types[v] != "c"]
        x = np.column_stack([self.design([triple, *held - {triple}], node)[:, 0], *squares]) * self.w[:, None] ** 0.5
        y = self.blocks[node][:, 0] * self.w ** 0.5
        duals = np.linalg.pinv(x)
        influence = duals[0] * (y - x @ (duals @ y)) / (1 - (x * duals.T).sum(axis=1))
        return duals[0] @ y / np.linalg.norm(influence)

    def nodewise(self, effects):
        """The coefficients of each effect that has one per regression, on the scale on which they are reported."""
        values = {}
        for node, kind in enumerate(self.types):
            own = [effect for effect in effects if node in effect]
            b = self.regress(self.design(own, node), node)[0]
            for effect in own:
                column = self.columns([effect], node)
                is_z_scored = [self.types[v] for v in effect if v != node] == ["g", "g"]
                if column.shape[2] == 1:
                    scale = (column.std(ddof=1) if is_z_scored else 1) / (2 if kind == "c" else 1)
                    values.setdefault(effect, []).append(b[0] * scale)
                b = b[column.shape[2]:]
        return values
