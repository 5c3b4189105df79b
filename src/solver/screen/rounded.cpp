#include "solver/screen/rounded.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "solver/kernels/buffer.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

const std::int16_t* column_of_ones() {
    static const std::vector<std::int16_t> ones(Kernels::scan_rows, 1);
    return ones.data();
}

}  // namespace

RowChunk::RowChunk(const Design& design, Index chunk)
    : row(chunk * Kernels::scan_rows),
      length(std::min(Kernels::scan_rows, design.rows - row)),
      padded(round_up(length, 16)),
      width(round_up(design.layout->node_columns(), 16)),
      panels(2 * row * width),
      columns(panels + padded * width),
      panel_units(2 * chunk * width),
      column_units(panel_units + width) {}

Index RowChunk::count(const Design& design) {
    return round_up(design.rows, Kernels::scan_rows) / Kernels::scan_rows;
}

RoundedColumn::RoundedColumn(const Design& design, const RowChunk& chunk, int column)
    : values(column < 0 ? column_of_ones() : &design.rounded[chunk.columns + column * chunk.padded]) {
    if (column < 0) return;
    unit = design.rounded_units[chunk.column_units + column];
    error = 0.52 * unit;  // Half a unit, and a little for the single precision.
}

double normalise(const double* values, const RowChunk& chunk, float* out) {
    const double norm = std::sqrt(kernels().dot(values, values, chunk.length));
    const double inverse = norm > 1e-30 ? 1 / norm : 0;
    for (Index i = 0; i < chunk.length; ++i) out[i] = static_cast<float>(values[i] * inverse);
    std::fill(out + chunk.length, out + chunk.padded, 0);
    return norm;
}

void write_panels(const std::int16_t* columns, Index count, const RowChunk& chunk, std::int16_t* panels) {
    // Four pairs of rows of four columns are transposed at a time.
    using Pairs = std::int32_t __attribute__((vector_size(16)));
    const auto low = [](Pairs a, Pairs b) { return Pairs{a[0], b[0], a[1], b[1]}; };
    const auto high = [](Pairs a, Pairs b) { return Pairs{a[2], b[2], a[3], b[3]}; };
    for (Index first = 0; first < count; first += 16) {
        const std::int16_t* starts[16];
        for (Index j = 0; j < 16; ++j) starts[j] = columns + std::min(first + j, count - 1) * Kernels::scan_stride;
        for (Index i = 0; i < chunk.padded; i += 8) {
            for (Index j = 0; j < 16; j += 4) {
                const auto read = [&](Index k) {
                    Pairs pairs;
                    std::memcpy(&pairs, starts[j + k] + i, sizeof pairs);
                    return pairs;
                };
                const auto write = [&](Index k, Pairs pairs) {
                    std::memcpy(panels + first * chunk.padded + 16 * (i + 2 * k) + 2 * j, &pairs, sizeof pairs);
                };
                const Pairs a = read(0), b = read(1), c = read(2), d = read(3);
                write(0, low(low(a, c), low(b, d)));
                write(1, high(low(a, c), low(b, d)));
                write(2, low(high(a, c), high(b, d)));
                write(3, high(high(a, c), high(b, d)));
            }
        }
    }
}

RoundedColumns round_columns(const Design& design, BlockMemory memory) {
    const Index width = round_up(design.layout->node_columns(), 16);
    const Index chunks = RowChunk::count(design);
    RoundedColumns rounded{Block<std::int16_t>(2 * width * round_up(design.rows, 16), memory),
                           std::vector<float>((2 * chunks + 1) * width)};
    const int count = design.layout->node_columns();
    std::vector<double> squares(count);
    std::vector<std::int16_t> panel(16 * Kernels::scan_stride);
    float values[Kernels::scan_rows];
    for (Index index = 0; index < chunks; ++index) {
        const RowChunk chunk(design, index);
        for (int b = 0; b < count; ++b) {
            const double norm = normalise(design.column(b) + chunk.row, chunk, values);
            squares[b] += norm * norm;
            const Index place = b % 16;
            std::int16_t* out = &panel[place * Kernels::scan_stride];
            const double unit = norm * kernels().round_product(values, column_of_ones(), chunk.padded, out);
            rounded.units[chunk.panel_units + b] = static_cast<float>(unit);
            if (place == 15 || b + 1 == count) {
                write_panels(panel.data(), place + 1, chunk,
                             &rounded.values[chunk.panels + (b - place) * chunk.padded]);
            }

            const float largest = kernels().largest(values, chunk.padded);
            const float scale = largest > 0 ? 32767 / largest : 0;
            rounded.units[chunk.column_units + b] = static_cast<float>(norm * largest / 32767);
            out = &rounded.values[chunk.columns + b * chunk.padded];
            for (Index i = 0; i < chunk.padded; ++i) {
                out[i] = static_cast<std::int16_t>(values[i] * scale + std::copysign(0.5F, values[i]));
            }
        }
    }
    for (int b = 0; b < count; ++b) rounded.units[2 * chunks * width + b] = static_cast<float>(std::sqrt(squares[b]));
    return rounded;
}

RoughResidual::RoughResidual(const Design& design, const double* residual, double mean)
    : design_(design), values_(round_up(design.rows, 16)), norms_(RowChunk::count(design)) {
    double weighted[Kernels::scan_rows];
    for (Index index = 0; index < std::ssize(norms_); ++index) {
        const RowChunk chunk(design, index);
        for (Index i = 0; i < chunk.length; ++i) {
            weighted[i] = design.weights[chunk.row + i] * (residual[chunk.row + i] - mean);
        }
        norms_[index] = normalise(weighted, chunk, &values_[chunk.row]);
    }
}

RoughResidual::Sum RoughResidual::times(Term term) const {
    Sum sum;
    for (Index index = 0; index < std::ssize(norms_); ++index) {
        const RowChunk chunk(design_, index);
        const RoundedColumn a(design_, chunk, term.first);
        const RoundedColumn b(design_, chunk, term.second);
        const double scale = norms_[index] * a.unit * b.unit;
        sum.value += scale * kernels().rough_sum(&values_[chunk.row], a.values, b.values, chunk.padded);
        // By Cauchy-Schwarz, one factor's error times the other's norm. Doubling that covers the second-order term
        // and the kernel's own rounding, which is below 1e-5 of the largest value of one times the norm of the other.
        const auto norm = [&](int column) {
            return column < 0 ? std::sqrt(static_cast<double>(chunk.length))
                              : Kernels::rounded_norm * double{design_.rounded_units[chunk.panel_units + column]};
        };
        sum.error += 2 * norms_[index] * (a.error * norm(term.second) + b.error * norm(term.first));
    }
    return sum;
}

}  // namespace mnm
