#include "input/formats/xml.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <vector>

#include "base/error.hpp"
#include "input/stream/optional_library.hpp"
#include "input/table/limits.hpp"

#define MNM_XML(function) MNM_IMPORT(expat_library, XML_##function)

namespace mnm::input {
namespace {

constexpr OptionalLibrary expat_library{MNM_EXPAT, "libexpat1-dev", ".xlsx workbooks"};

std::string_view local_name(std::string_view name) {
    return name.substr(name.find(':') + 1);
}

[[noreturn]] void refuse_xml(std::string_view reason) {
    throw InputError(
        fmt::format("the workbook is damaged ({}). Open it in a spreadsheet program and save it again.", reason));
}

struct XmlRun {
    XmlHandler& handler;
    CallbackGuard guard;
    int depth = 0;
    std::size_t bytes_since_event = 0;

    static void step(void* self, const auto& action) {
        auto& run = *static_cast<XmlRun*>(self);
        run.bytes_since_event = 0;
        run.guard.run([&] { action(run); });
    }
};

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
    for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
        if (local_name(pair[0]) == name) return pair[1];
    }
    return {};
}

void parse_xml(Source& source, XmlHandler& handler) {
    const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(MNM_XML(ParserCreate)(nullptr),
                                                                         MNM_XML(ParserFree));
    if (!parser) throw std::bad_alloc();
    XmlRun state{handler};
    MNM_XML(SetUserData)(parser.get(), &state);
    MNM_XML(SetStartElementHandler)
    (parser.get(), [](void* self, const char* name, const char** attributes) {
        XmlRun::step(self, [&](XmlRun& run) {
            if (++run.depth > 100) refuse_xml("nested too deeply");
            run.handler.open(local_name(name), XmlAttributes(attributes));
        });
    });
    MNM_XML(SetEndElementHandler)
    (parser.get(), [](void* self, const char* name) {
        XmlRun::step(self, [&](XmlRun& run) {
            --run.depth;
            run.handler.close(local_name(name));
        });
    });
    MNM_XML(SetCharacterDataHandler)
    (parser.get(), [](void* self, const char* text, int size) {
        XmlRun::step(self, [&](XmlRun& run) { run.handler.text({text, static_cast<std::size_t>(size)}); });
    });
    MNM_XML(SetStartDoctypeDeclHandler)
    (parser.get(), [](void* self, const char*, const char*, const char*, int) {
        XmlRun::step(self, [](XmlRun&) { refuse_xml("it declares a document type"); });
    });
    std::vector<char> buffer(1 << 16);
    for (bool last = false; !last;) {
        const std::size_t count = source.read(buffer.data(), buffer.size());
        last = count == 0;
        check_cell_size(state.bytes_since_event);  // Expat holds a tag whole.
        state.bytes_since_event += count;
        const XML_Status status = MNM_XML(Parse)(parser.get(), buffer.data(), static_cast<int>(count), last ? 1 : 0);
        state.guard.rethrow();
        if (status != XML_STATUS_OK) refuse_xml(MNM_XML(ErrorString)(MNM_XML(GetErrorCode)(parser.get())));
    }
}

}  // namespace mnm::input
