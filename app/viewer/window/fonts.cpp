#include "app/viewer/window/fonts.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

#include "app/viewer/window/imgui_versions.hpp"
#include "codecs/core/embedded.hpp"

namespace wavetex::app {
namespace {

constexpr std::array<ImWchar, 7> embedded_ranges{0x20, 0x24F, 0x370, 0x4FF, 0x2010, 0x2027, 0};

Fonts& attached_fonts() { return *static_cast<Fonts*>(ImGui::GetIO().UserData); }

ImFont* add_font(ByteSpan file, float pixels, const ImWchar* ranges, std::optional<int> merged_face = {}) {
  ImFontConfig config;
  config.FontDataOwnedByAtlas = false;
  config.OversampleH = 2;
  config.MergeMode = merged_face.has_value();
  config.FontNo = static_cast<decltype(config.FontNo)>(merged_face.value_or(0));
  return ImGui::GetIO().Fonts->AddFontFromMemoryTTF(const_cast<std::uint8_t*>(file.data()),
                                                    static_cast<int>(file.size()), pixels, &config, ranges);
}

}  // namespace

void Fonts::attach() { ImGui::GetIO().UserData = this; }

void Fonts::borrow(char32_t letter) {
  const std::optional<SystemFont> font = system_.font_with(letter);
  if (!font) return;
  auto found = std::ranges::find(borrowed_, *font, &Borrowed::font);
  if (found == borrowed_.end()) found = borrowed_.insert(found, {*font});
  found->ranges.insert(found->ranges.end() - 1, 2, static_cast<ImWchar>(letter));
}

void Fonts::update(float scale) {
  if (std::exchange(scale_, scale) == scale && wanted_.empty()) return;
  for (const char32_t letter : std::exchange(wanted_, {})) borrow(letter);
  const float pixels = std::round(15 * scale);
  replace_fonts(pixels, [&] {
    ImFont* plain = add_font(embedded_fonts()[0].bytes, pixels, embedded_ranges.data());
    for (const Borrowed& other : borrowed_)
      add_font(system_.file_of(other.font), pixels, other.ranges.data(), other.font.face);
    ImFont* large = add_font(embedded_fonts()[0].bytes, std::round(1.5F * pixels), embedded_ranges.data());
    // Dear ImGui's own is a bitmap font of 13 pixels, so only whole multiples are sharp.
    ImFontConfig bitmap;
    bitmap.SizePixels = 13 * std::max(1.0F, std::round(scale));
    bitmap.OversampleH = bitmap.OversampleV = 1;
    bitmap.PixelSnapH = true;
    styles_ = {plain, large, ImGui::GetIO().Fonts->AddFontDefault(&bitmap)};
  });
}

void want_letters(std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    // Dear ImGui's letters have 16 bits, which are at most three bytes of UTF-8.
    const int length = std::countl_one(static_cast<std::uint8_t>(text[i]));
    if (length < 2 || length > 3 || i + length > text.size()) continue;
    char32_t letter = text[i] & (0x7F >> length);
    for (int n = 1; n < length; ++n) letter = letter << 6 | (text[i + n] & 0x3F);
    bool is_embedded = false;
    for (std::size_t range = 0; embedded_ranges[range] != 0; range += 2)
      is_embedded = is_embedded || (letter >= embedded_ranges[range] && letter <= embedded_ranges[range + 1]);
    if (letter >= embedded_ranges[0] && !is_embedded && attached_fonts().known_.insert(letter).second)
      attached_fonts().wanted_.push_back(letter);
  }
}

void push_font(FontStyle style) { push_font_at_its_size(attached_fonts().styles_[static_cast<int>(style)]); }

}  // namespace wavetex::app
