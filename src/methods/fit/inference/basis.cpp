#include "methods/fit/inference/basis.hpp"

#include <algorithm>
#include <cmath>

#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

/// The share of a column's sum of squares that has to be new.
constexpr double least_new_share = 1e-10;

}  // namespace

double dot(std::span<const double> a, std::span<const double> b) {
    return kernels().dot(a.data(), b.data(), std::ssize(a));
}

void add_multiple(std::span<double> out, double factor, std::span<const double> column) {
    kernels().add_columns({column.data(), 1, std::ssize(out)}, &factor, std::ssize(out), out.data());
}

std::vector<double> Basis::coordinates(const std::vector<double>& column) const {
    std::vector<double> result(size());
    kernels().cross({column.data(), 1, length_}, {orthonormal_.data(), size(), length_}, length_, result.data(), 0,
                    false);
    return result;
}

std::vector<double> Basis::subtract(std::vector<double>& column) const {
    std::vector<double> along = coordinates(column);
    std::vector<double> negated = along;
    for (double& value : negated) value = -value;
    kernels().add_columns({orthonormal_.data(), size(), length_}, negated.data(), length_, column.data());
    return along;
}

bool Basis::add(std::vector<double> column) {
    std::vector<double> along = subtract(column);
    double squares = dot(column, column);
    if (squares <= least_new_share * dot(along, along)) return false;
    if (squares < dot(along, along)) {  // Much has cancelled, and a second pass restores orthogonality.
        add_multiple(along, 1, subtract(column));
        squares = dot(column, column);
    }
    along.push_back(std::sqrt(squares));
    kernels().scale(1 / along.back(), length_, column.data());
    orthonormal_.insert(orthonormal_.end(), column.begin(), column.end());
    triangle_.push_back(std::move(along));
    return true;
}

void Basis::project_out(std::vector<double>& column) const {
    if (size() == 0) return;
    const std::vector<double> along = subtract(column);
    if (dot(column, column) <= least_new_share * dot(along, along)) std::fill(column.begin(), column.end(), 0.0);
}

std::vector<double> Basis::regress(const std::vector<double>& response) const {
    std::vector<double> values = coordinates(response);
    for (Index j = size() - 1; j >= 0; --j) {
        values[j] /= triangle_[j][j];
        for (Index l = 0; l < j; ++l) values[l] -= values[j] * triangle_[j][l];
    }
    return values;
}

std::vector<double> Basis::dual(Index j) const {
    std::vector<double> values(size());
    for (Index l = j; l < size(); ++l) {
        values[l] = ((l == j ? 1 : 0) - dot(std::span(values).first(l), triangle_[l])) / triangle_[l][l];
    }
    std::vector<double> result(length_);
    kernels().add_columns({orthonormal_.data() + j * length_, size() - j, length_}, &values[j], length_, result.data());
    return result;
}

std::vector<double> Basis::leverages() const {
    std::vector<double> result(length_);
    for (Index start = 0; start < size() * length_; start += length_) {
        for (Index i = 0; i < length_; ++i) result[i] += orthonormal_[start + i] * orthonormal_[start + i];
    }
    return result;
}

}  // namespace mnm
