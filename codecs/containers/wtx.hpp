#pragma once

#include "codecs/containers/container.hpp"

/// The project's own container, which holds every format. docs/formats/wtx.md has the layout.
namespace wavetex::wtx {

[[nodiscard]] Container container();

/// The size of the file that `texture` would make.
[[nodiscard]] std::size_t file_bytes(const Texture& texture);

}  // namespace wavetex::wtx
