#pragma once

#include <imgui.h>

#include <array>
#include <set>
#include <string_view>
#include <vector>

#include "app/viewer/window/system_fonts.hpp"

namespace wavetex::app {

enum class FontStyle { plain, large, fixed_width };

/// The panels' fonts. The embedded one has Latin, Greek and Cyrillic; any other letter that is about to be
/// shown is taken from one of the system's.
class Fonts {
 public:
  /// Attaches itself to the current Dear ImGui context, which it must outlive.
  void attach();
  /// Between frames: makes the fonts anew if the size has changed or letters are wanted.
  void update(float scale);
  [[nodiscard]] bool wants_letters() const { return !wanted_.empty(); }

 private:
  friend void want_letters(std::string_view text);
  friend void push_font(FontStyle style);

  struct Borrowed {
    SystemFont font;
    /// As Dear ImGui takes them: pairs of a first and a last letter, and a 0.
    std::vector<ImWchar> ranges{0};
  };

  void borrow(char32_t letter);

  float scale_ = 0;
  std::array<ImFont*, 3> styles_{};
  std::set<char32_t> known_;
  std::vector<char32_t> wanted_;
  SystemFonts system_;
  std::vector<Borrowed> borrowed_;
};

/// The text's letters will show from the next frame on.
void want_letters(std::string_view text);
/// Until `ImGui::PopFont`.
void push_font(FontStyle style);

}  // namespace wavetex::app
