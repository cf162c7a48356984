// Every picture reader and container.

#include <cstdint>
#include <string>
#include <vector>

#include "assets/subject.hpp"
#include "codecs/containers/container.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace wavetex;
  try {
    Pick pick;
    if (size % 7 == 0) pick.face = 1;
    if (size % 5 == 0) pick.layer = size % 2 == 0 ? 1 : 0;
    const TextureSet set = read_textures({data, size}, pick);
    const Texture& texture = set.images.back();
    if (texture.size.area() * set.images.size() >= 1 << 16) return 0;
    (void)decode(texture, static_cast<int>(texture.levels.size()) / 2);
    std::vector<std::string> warnings;
    (void)read_source("", {data, size}, {.role = Role::colour}, {.to_srgb = true}, warnings);
    // Whatever opens must be safe to write.
    (void)write_textures(containers()[size % containers().size()], set,
                         {.on_warning = [](const std::string&) {}});
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
