#pragma once

#include <imgui.h>

#include <bit>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "app/study/plot.hpp"
#include "app/viewer/panels/panels.hpp"
#include "app/viewer/window/fonts.hpp"
#include "app/viewer/window/imgui_versions.hpp"

// Small parts that the panels share. Text given to these is never a format string or a widget's id.

namespace wavetex::app {

/// A length in multiples of the font's height.
[[nodiscard]] inline float em(float count) { return ImGui::GetFontSize() * count; }
[[nodiscard]] inline ImVec2 to_imgui(glm::vec2 point) { return {point.x, point.y}; }
[[nodiscard]] inline glm::vec2 from_imgui(ImVec2 point) { return {point.x, point.y}; }
[[nodiscard]] inline ImU32 to_imgui(Rgba colour) { return IM_COL32(colour.r, colour.g, colour.b, colour.a); }
[[nodiscard]] inline ImTextureID to_imgui(const gl::Texture& texture) {
  return std::bit_cast<ImTextureID>(std::uintptr_t{texture.id()});
}

inline constexpr ImU32 chosen_colour = IM_COL32(140, 196, 255, 255);
inline constexpr ImU32 warning_colour = IM_COL32(240, 214, 140, 255);
inline constexpr ImU32 error_colour = IM_COL32(255, 140, 130, 255);

void fixed_window(const char* id, Area area, bool scrolls, const std::function<void()>& contents);

void text(std::string_view words);
void dim_text(std::string_view words);
void wrapped_text(std::string_view words);
void wrapped_text(std::string_view words, ImU32 colour);
/// For the item before it.
void tooltip(std::string_view words);
/// Puts a dim label at the left, and gives the next item the rest of the line.
void label_next(std::string_view label);
/// Gives the next item that many ems, on the line of the last one if there is any.
void next_tool(float width);
/// Text on a dark plate. `anchor` runs from 0,0 for its top left corner to 1,1.
void plate(ImDrawList& list, glm::vec2 at, glm::vec2 anchor, const std::string& words,
           ImU32 colour = IM_COL32_WHITE, float wrap_width = 0);

/// As Dear ImGui's, but the handle runs under the digits.
bool slider(const char* id, float* value, float least, float most, const char* format,
            ImGuiSliderFlags flags = 0);
bool slider(const char* id, int* value, int least, int most, const char* format, ImGuiSliderFlags flags = 0);
bool choice_button(const char* label, bool chosen);
bool text_row(int id, std::string_view words, bool chosen, ImGuiSelectableFlags flags = 0);
/// As `BeginCombo`, which would cut a name at "##".
bool begin_text_combo(const char* id, const std::string& shown,
                      ImU32 colour = ImGui::GetColorU32(ImGuiCol_Text));
bool choose_index(const char* id, int& index, std::span<const std::string_view> names);

template <class Enum>
bool choose(const char* id, Enum& value, std::span<const std::string_view> names) {
  int index = static_cast<int>(value);
  const bool changed = choose_index(id, index, names);
  value = static_cast<Enum>(index);
  return changed;
}

/// Labels and values, `per_row` pairs to a line.
void fact_table(const char* id, std::span<const Fact> facts, int per_row = 1);
void text_table(const char* id, const std::vector<Row>& rows);
/// One entry to a line, or as many as fit in `width`.
void legend(std::span<const LegendEntry> entries, float width = 0);
[[nodiscard]] float legend_height(std::span<const LegendEntry> entries, float width);
/// Gives the setting of the point that was clicked, if any.
std::optional<std::string> plot_widget(const char* id, const Plot& plot, glm::vec2 size);

}  // namespace wavetex::app
