#pragma once

#include <string_view>

namespace wavetex::gl {

/// Every OpenGL 4.5 driver takes ETC2 and EAC, but most desktop GPUs cannot sample them, and get an unpacked
/// copy. From the GL_RENDERER string: whether this one can.
[[nodiscard]] bool has_etc_hardware(std::string_view renderer);

}  // namespace wavetex::gl
