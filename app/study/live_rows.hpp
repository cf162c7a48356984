#pragma once

#include "app/output/results.hpp"
#include "renderer/live/live_scene.hpp"

// The figures of the live scenes, as the commands print them and the viewer shows them.

namespace wavetex::app {

[[nodiscard]] Row dynamic_row(Compressor& compressor);
[[nodiscard]] Row load_row(StreamFormat format, const LoadFigures& figures);

}  // namespace wavetex::app
