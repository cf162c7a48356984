#include "app/viewer/window/system_fonts.hpp"

#include <stb_truetype.h>

#include <memory>
#include <vector>

#ifdef WAVETEX_FONTCONFIG
#include <fontconfig/fontconfig.h>
#endif

#include "codecs/core/file_io.hpp"
#include "codecs/core/platform.hpp"

namespace wavetex::app {
namespace {

#ifdef WAVETEX_FONTCONFIG

/// The most fitting first.
std::vector<SystemFont> candidates_for(char32_t letter) {
  const std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)> wanted(
      FcNameParse(reinterpret_cast<const FcChar8*>("sans-serif")), FcPatternDestroy);
  FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
  FcDefaultSubstitute(wanted.get());
  FcResult result = FcResultNoMatch;
  const std::unique_ptr<FcFontSet, decltype(&FcFontSetDestroy)> fonts(
      FcFontSort(nullptr, wanted.get(), FcFalse, nullptr, &result), FcFontSetDestroy);
  std::vector<SystemFont> found;
  for (int i = 0; fonts && i < fonts->nfont; ++i) {
    FcCharSet* letters = nullptr;
    FcChar8* path = nullptr;
    int face = 0;
    FcPatternGetInteger(fonts->fonts[i], FC_INDEX, 0, &face);
    if (FcPatternGetCharSet(fonts->fonts[i], FC_CHARSET, 0, &letters) == FcResultMatch &&
        FcCharSetHasChar(letters, letter) != 0 &&
        FcPatternGetString(fonts->fonts[i], FC_FILE, 0, &path) == FcResultMatch)
      found.push_back({reinterpret_cast<const char*>(path), face & 0xFFFF});
  }
  return found;
}

#else

/// Between them, these of Windows's own fonts cover its languages.
std::vector<SystemFont> candidates_for(char32_t /*letter*/) {
  std::vector<SystemFont> found;
  const std::optional<std::string> windows = platform::environment("WINDIR");
  for (const char* name : {"segoeui.ttf", "msyh.ttc", "YuGothR.ttc", "malgun.ttf", "Nirmala.ttf",
                           "Nirmala.ttc", "LeelawUI.ttf", "ebrima.ttf", "seguisym.ttf"}) {
    if (windows) found.push_back({from_utf8(*windows) / "Fonts" / name});
  }
  return found;
}

#endif

}  // namespace

std::optional<SystemFont> SystemFonts::font_with(char32_t letter) {
  const auto has_letter = [letter](const Bytes& file, int face) {
    constexpr std::size_t shortest_header = 16;
    const int offset = file.size() < shortest_header ? -1 : stbtt_GetFontOffsetForIndex(file.data(), face);
    stbtt_fontinfo info;
    return offset >= 0 && stbtt_InitFont(&info, file.data(), offset) != 0 &&
           stbtt_FindGlyphIndex(&info, static_cast<int>(letter)) != 0;
  };
  // One that is in use already keeps a name's letters alike.
  for (const SystemFont& font : used_) {
    if (has_letter(files_[font.path], font.face)) return font;
  }
  for (const SystemFont& font : candidates_for(letter)) {
    try {
      if (!files_.contains(font.path)) files_[font.path] = read_file(font.path);
    } catch (const Error&) {
      continue;
    }
    if (has_letter(files_[font.path], font.face)) return used_.emplace_back(font);
  }
  return std::nullopt;
}

}  // namespace wavetex::app
