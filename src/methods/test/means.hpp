#pragma once

#include <vector>

#include "methods/test/sample.hpp"

namespace mnm::test {

/// What the adjusters and a moderator do to the nodes' means. Whatever is left of that in two nodes passes for a change
/// of their edge. Columns carry the roots of the rows' weights.
class Means {
public:
    /// `within` says that the moderator varies within clusters.
    Means(const Sample& sample, int moderator, bool within);

    /// Also takes in the moderator's square, its cube and its products with the adjusters. Each costs power, so only
    /// those are taken that one of the columns, which `remove` has left, follows more than chance would have it.
    void add_curves(const Matrix& left);
    [[nodiscard]] Values remove(Values column) const;
    /// The size of the column's correlation with the moderator, given the adjusters. Ask before `add_curves`.
    [[nodiscard]] double correlation(const Values& column) const;
    /// Orthonormal; those that all clusters share.
    [[nodiscard]] const Matrix& columns() const { return shared_; }

private:
    const Sample& sample_;
    int moderator_;
    bool within_;
    Matrix adjusters_;
    Matrix shared_;
    /// Per cluster, over its rows. People who react more strongly to a skewed moderator would otherwise make it look as
    /// if it moderated. A short cluster, such as a pair of waves, has none, or nothing would be left of it.
    std::vector<Matrix> own_;
};

}  // namespace mnm::test
