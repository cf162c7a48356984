#include "renderer/gl/etc_support.hpp"

#include <algorithm>
#include <array>

#include "renderer/gl/driver.hpp"

namespace wavetex::gl {

bool has_etc_hardware(std::string_view renderer) {
  // Intel had it from Broadwell until Arc, which is all that had ASTC and two more. AMD had it in four chips.
  constexpr std::array<std::string_view, 7> others{"(BDW",    "(CHV",    "(BSW",   "(stoney",
                                                   "(vega10", "(raven,", "(raven2"};
  // A GPU with ASTC has ETC2 too. Mesa's version is given, since only then does the name alone decide that.
  return !traits_of(renderer, "Mesa").emulates_astc ||
         std::ranges::any_of(others,
                             [&](std::string_view name) { return renderer.find(name) != renderer.npos; });
}

}  // namespace wavetex::gl
