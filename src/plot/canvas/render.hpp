#pragma once

#include <string>

namespace mnm::plot {

/// PNG and PDF are made from SVG by librsvg and cairo, which also find fonts for any script. The libraries are loaded
/// on first use, so they cost other commands nothing and are not needed to build.

/// Throws InputError, saying what to install, if they cannot be used.
void require_renderer();

/// A PNG file of `dpi` dots per inch, or fewer where the picture would be too large for viewers to open.
[[nodiscard]] std::string render_png(const std::string& svg, double dpi);

/// A PDF file of one page, with vector shapes and embedded fonts.
[[nodiscard]] std::string render_pdf(const std::string& svg);

}  // namespace mnm::plot
