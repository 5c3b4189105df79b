#include "store/archive.hpp"

namespace mnm {

Archive Archive::operator[](const std::string& name) const {
    Archive part = *this;
    part.group_ =
        std::make_shared<hdf5::Group>(reading_ || group_->has(name) ? group_->group(name) : group_->create_group(name));
    return part;
}

Archive Archive::continued(std::size_t earlier_owners) const {
    Archive part = *this;
    part.group_ = std::make_shared<hdf5::Group>(group_->growing());
    part.earlier_owners_ = static_cast<int>(earlier_owners);
    return part;
}

bool Archive::holds(const std::string& name, bool wanted) const {
    return reading_ ? group_->has(name) || group_->has_attribute(name) : wanted;
}

std::size_t Archive::known_word(const std::string& name, const std::string& word,
                                const std::vector<std::string>& words) const {
    const auto found = std::ranges::find(words, word);
    group_->require(found != words.end(), name, "has the unknown value '" + word + "'");
    return found - words.begin();
}

void Archive::array(const std::string& name, const hdf5::Shape& shape,
                    const std::vector<std::vector<double>*>& parts) const {
    std::vector<double> values;
    if (!reading_) {
        if (!parts.empty()) values.reserve(parts.size() * parts[0]->size());
        for (const std::vector<double>* part : parts) values.insert(values.end(), part->begin(), part->end());
        return group_->write(name, values, shape);
    }
    group_->require(group_->shape(name) == shape, name, "has the wrong size");
    values = group_->read<double>(name);
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const std::size_t size = values.size() / parts.size();
        parts[i]->assign(values.data() + i * size, values.data() + (i + 1) * size);
    }
}

std::size_t Archive::length(const std::string& name) const {
    const hdf5::Shape shape = group_->shape(name);
    group_->require(shape.size() == 1, name, "is no list");
    return shape[0];
}

std::vector<int> Archive::owners_of_rows(std::vector<std::size_t>& sizes, const std::string& owner,
                                         const std::string& position) const {
    std::vector<int> owners = reading_ ? group_->read_indices(owner, 0, sizes.size()) : std::vector<int>();
    for (const int index : owners) ++sizes[index];
    if (reading_) return owners;
    std::vector<int> places;
    for (int index = 0; index < std::ssize(sizes); ++index) {
        owners.insert(owners.end(), sizes[index], index);
        for (int place = 0; !position.empty() && std::cmp_less(place, sizes[index]); ++place) places.push_back(place);
    }
    if (earlier_owners_ > 0 || !group_->has(owner))
        group_->write_each<int>(owner, owners, [this](int index) { return earlier_owners_ + index; });
    if (!position.empty()) group_->write(position, places);
    return owners;
}

}  // namespace mnm
