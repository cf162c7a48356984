#pragma once

#include <filesystem>
#include <optional>
#include <vector>

// Which picture among a command's inputs a texture file was made from.

namespace wavetex::app {

/// By content. False for what cannot be read twice, such as a pipe.
[[nodiscard]] bool is_texture_file(const std::filesystem::path& path);

class Sources {
 public:
  explicit Sources(const std::vector<std::filesystem::path>& inputs);

  [[nodiscard]] bool empty() const { return pictures_.empty(); }
  /// The one picture with the texture's stem, or the one in its folder if there are several; otherwise the
  /// only picture. The order of the inputs makes no difference.
  [[nodiscard]] std::optional<std::filesystem::path> of(const std::filesystem::path& texture) const;

 private:
  std::vector<std::filesystem::path> pictures_;
};

}  // namespace wavetex::app
