#include "plot/canvas/render.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <cmath>
#include <cstdint>
#include <memory>

#include "base/error.hpp"

namespace mnm::plot {
namespace {

constexpr double pixels_per_inch = 96;
constexpr int cairo_rgb24 = 1;
constexpr int rsvg_unlimited = 1;

/// The libraries' objects are opaque, and released by a function of theirs.
using Handle = std::unique_ptr<void, void (*)(void*)>;
using Writer = int (*)(void*, const unsigned char*, unsigned);

/// RsvgRectangle.
struct Viewport {
    double x, y, width, height;
};

[[noreturn]] void refuse_format(const std::string& cause) {
    throw InputError("PNG and PDF " + cause + " Or write the picture as .svg, which needs no library.");
}

/// A function of librsvg, or of cairo and GObject, which come with it.
template <typename Function>
Function* library_function(const char* name) {
    if (!MNM_RENDERER) refuse_format("are left out of this build. Build with -DMNM_OPTIONAL=ON.");
    static void* const library = dlopen("librsvg-2.so.2", RTLD_LAZY);
    void* const address = library != nullptr ? dlsym(library, name) : nullptr;
    if (address == nullptr) {
        refuse_format(
            "need librsvg 2.52 or later, which was not found. Install it (librsvg2-2 on Debian and Ubuntu, librsvg2 "
            "on Red Hat).");
    }
    return reinterpret_cast<Function*>(address);
}

template <typename Result, typename... Arguments>
Result library_call(const char* name, Arguments... arguments) {
    return library_function<Result(Arguments...)>(name)(arguments...);
}

int append_bytes(void* file, const unsigned char* bytes, unsigned count) {
    static_cast<std::string*>(file)->append(reinterpret_cast<const char*>(bytes), count);
    return 0;
}

void check_cairo(int status) {
    if (status == 0) return;
    throw std::runtime_error(std::string("cairo could not draw the picture: ") +
                             library_call<const char*>("cairo_status_to_string", status));
}

Handle own_surface(void* surface) {
    return {surface, library_function<void(void*)>("cairo_surface_destroy")};
}

class SvgDocument {
public:
    explicit SvgDocument(const std::string& svg) : handle_(nullptr, library_function<void(void*)>("g_object_unref")) {
        const Handle stream(library_call<void*>("g_memory_input_stream_new_from_data", svg.data(), svg.size(), nullptr),
                            handle_.get_deleter());
        handle_.reset(library_call<void*>("rsvg_handle_new_from_stream_sync", stream.get(), nullptr, rsvg_unlimited,
                                          nullptr, nullptr));
        if (!handle_ ||
            library_call<int>("rsvg_handle_get_intrinsic_size_in_pixels", handle_.get(), &width_, &height_) == 0) {
            throw std::runtime_error("librsvg could not read the picture. Write it as .svg instead.");
        }
    }

    [[nodiscard]] double width() const { return width_; }
    [[nodiscard]] double height() const { return height_; }

    void paint(const Handle& surface, double scale) const {
        const Handle context(library_call<void*>("cairo_create", surface.get()),
                             library_function<void(void*)>("cairo_destroy"));
        check_cairo(library_call<int>("cairo_status", context.get()));
        const Viewport viewport = {0, 0, scale * width_, scale * height_};
        if (library_call<int>("rsvg_handle_render_document", handle_.get(), context.get(), &viewport, nullptr) == 0) {
            throw std::runtime_error("librsvg could not draw the picture. Write it as .svg instead.");
        }
    }

private:
    Handle handle_;
    double width_ = 0;
    double height_ = 0;
};

std::string big_endian(std::uint32_t value) {
    return {static_cast<char>(value >> 24U), static_cast<char>(value >> 16U), static_cast<char>(value >> 8U),
            static_cast<char>(value)};
}

/// Cairo leaves out the chunk that states the resolution, which journals check and word processors size pictures by.
void state_resolution(std::string& png, double dpi) {
    const std::string per_metre = big_endian(std::lround(dpi / 0.0254));
    const std::string chunk = "pHYs" + per_metre + per_metre + '\1';
    boost::crc_32_type checksum;
    checksum.process_bytes(chunk.data(), chunk.size());
    constexpr std::size_t after_header = 33;
    png.insert(after_header, big_endian(chunk.size() - 4) + chunk + big_endian(checksum.checksum()));
}

}  // namespace

void require_renderer() {
    library_function<void()>("rsvg_handle_get_intrinsic_size_in_pixels");
}

std::string render_png(const std::string& svg, double dpi) {
    const SvgDocument document(svg);
    constexpr double most_pixels = 64e6;
    constexpr double longest_side = 32000;  // Cairo's limit.
    const double scale =
        std::min({dpi / pixels_per_inch, std::sqrt(most_pixels / (document.width() * document.height())),
                  longest_side / std::max(document.width(), document.height())});
    const Handle surface = own_surface(library_call<void*>("cairo_image_surface_create", cairo_rgb24,
                                                           static_cast<int>(scale * document.width()),
                                                           static_cast<int>(scale * document.height())));
    document.paint(surface, scale);
    std::string png;
    check_cairo(library_call<int>("cairo_surface_write_to_png_stream", surface.get(), Writer{append_bytes}, &png));
    state_resolution(png, scale * pixels_per_inch);
    return png;
}

std::string render_pdf(const std::string& svg) {
    const SvgDocument document(svg);
    constexpr double points_per_pixel = 72 / pixels_per_inch;
    std::string pdf;
    const Handle surface =
        own_surface(library_call<void*>("cairo_pdf_surface_create_for_stream", Writer{append_bytes}, &pdf,
                                        points_per_pixel * document.width(), points_per_pixel * document.height()));
    document.paint(surface, points_per_pixel);
    library_call<void>("cairo_surface_finish", surface.get());
    check_cairo(library_call<int>("cairo_surface_status", surface.get()));
    return pdf;
}

}  // namespace mnm::plot
