#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <vector>

#include "wavetex/texture.hpp"

namespace wavetex::app {

struct SystemFont {
  std::filesystem::path path;
  /// Within a collection.
  int face = 0;

  friend bool operator==(const SystemFont&, const SystemFont&) = default;
};

class SystemFonts {
 public:
  /// One that has the letter, in outlines that Dear ImGui can draw.
  [[nodiscard]] std::optional<SystemFont> font_with(char32_t letter);
  /// Of such a font. The bytes live as long as this object.
  [[nodiscard]] ByteSpan file_of(const SystemFont& font) const { return files_.at(font.path); }

 private:
  std::map<std::filesystem::path, Bytes> files_;
  std::vector<SystemFont> used_;
};

}  // namespace wavetex::app
