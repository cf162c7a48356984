#pragma once

#include <span>
#include <string>

#include "app/study/trial.hpp"

// The page that `compare --report` writes. It loads nothing from outside itself.

namespace wavetex::app {

/// One picture's part.
struct ReportSection {
  std::string name;
  /// The sentence that names the best format.
  std::string pick;
  std::string html;
};

/// The first `listed` outcomes go in the table and the crops; all go in the plots.
[[nodiscard]] ReportSection report_section(const SourceImage& source, std::span<const Outcome> outcomes,
                                           std::size_t listed, const std::string& pick);

/// The part for a whole material or model. `picks` has one for each image, with no texture if it has none.
/// The frames are lit with the originals and with the picks, and are empty if there is no OpenGL.
[[nodiscard]] ReportSection material_section(const Subject& subject, std::span<const Outcome> picks,
                                             const Image& original_frame, const Image& frame,
                                             const std::string& pick);

[[nodiscard]] std::string report_page(std::span<const ReportSection> sections, const std::string& device,
                                      std::span<const std::string> caveats);

}  // namespace wavetex::app
