#include "assets/map_choice.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex {

int find_map(const Subject& subject, std::string_view name) {
  std::vector<std::string> choices;
  for (int image = 0; image < std::ssize(subject.images); ++image) {
    const std::filesystem::path path = from_utf8(subject.images[image]->name);
    choices.push_back(to_utf8(path.filename()));
    if (name == to_utf8(path) || name == choices.back() || name == to_utf8(path.stem())) return image;
  }
  for (int input = 0; input < input_count; ++input) {
    const auto found = std::ranges::find_if(
        subject.materials, [input](const Material& material) { return bool(material.maps[input]); });
    if (found == subject.materials.end()) continue;
    choices.push_back(replace_all(std::string(input_names[input]), " ", "_"));
    if (name == choices.back()) return found->maps[input].image;
  }
  for (int image = 0; image < std::ssize(subject.images); ++image) {
    if (name == std::to_string(image)) return image;
  }
  fail(ErrorKind::usage, "{}: no map is called '{}'; give one of {}", subject.name, name,
       join(choices, ", "));
}

}  // namespace wavetex
