#include "app/commands/sources.hpp"

#include <algorithm>
#include <array>
#include <fstream>
#include <system_error>

#include "assets/asset.hpp"
#include "assets/subject.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/bytes.hpp"

namespace wavetex::app {

namespace fs = std::filesystem;

bool is_texture_file(const fs::path& path) {
  std::error_code ignored;
  std::array<char, 16> start{};
  if (fs::is_regular_file(path, ignored))
    std::ifstream(path, std::ios::binary).read(start.data(), start.size());
  return container_of(bytes_of(start)) != nullptr;
}

Sources::Sources(const std::vector<fs::path>& inputs) {
  for (const fs::path& input : inputs) {
    std::error_code ignored;
    if (fs::is_regular_file(input, ignored) && !is_model_file(input) && !is_texture_file(input))
      pictures_.push_back(input);
  }
}

std::optional<fs::path> Sources::of(const fs::path& texture) const {
  std::vector<fs::path> found = pictures_;
  if (found.size() > 1)
    std::erase_if(found, [&](const fs::path& picture) { return picture.stem() != texture.stem(); });
  if (found.size() > 1) {
    std::erase_if(found, [&](const fs::path& picture) {
      return picture.lexically_normal().parent_path() != texture.lexically_normal().parent_path();
    });
  }
  return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
}

}  // namespace wavetex::app
