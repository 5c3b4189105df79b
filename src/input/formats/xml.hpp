#pragma once

#include <string_view>

#include "input/stream/source.hpp"

namespace mnm::input {

/// Names come without their namespace prefix.
class XmlAttributes {
public:
    explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}
    /// Empty if there is none.
    [[nodiscard]] std::string_view operator[](std::string_view name) const;

private:
    const char** pairs_;
};

class XmlHandler {
public:
    virtual ~XmlHandler() = default;
    virtual void open(std::string_view element, const XmlAttributes& attributes) = 0;
    virtual void close(std::string_view /*element*/) {}
    /// May come in several pieces.
    virtual void text(std::string_view /*piece*/) {}
};

/// Streams a part of a workbook through Expat. Document types, and with them entities, are refused.
void parse_xml(Source& source, XmlHandler& handler);

}  // namespace mnm::input
