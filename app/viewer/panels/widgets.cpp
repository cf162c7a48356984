#include "app/viewer/panels/widgets.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>

#include "codecs/core/fmt.hpp"

namespace wavetex::app {
namespace {

void anchored_text(glm::vec2 at, glm::vec2 anchor, const std::string& words,
                   ImGuiCol style = ImGuiCol_TextDisabled) {
  ImGui::GetWindowDrawList()->AddText(
      to_imgui(glm::round(at - anchor * from_imgui(ImGui::CalcTextSize(words.c_str())))),
      ImGui::GetColorU32(style), words.c_str());
}

constexpr float swatch_ems = 1.2F;

/// Which of a legend's entries begin a line.
std::vector<bool> line_starts(std::span<const LegendEntry> entries, float width) {
  std::vector<bool> starts;
  float left = 0;
  for (const LegendEntry& entry : entries) {
    const float needed = em(swatch_ems) + ImGui::CalcTextSize(entry.label.c_str()).x;
    starts.push_back(needed > left);
    left = (starts.back() ? width : left) - needed - ImGui::GetStyle().ItemSpacing.x;
  }
  return starts;
}

/// Draws Dear ImGui's slider with no handle, and then one at `share()` of the way along its lower edge.
bool with_low_handle(const std::function<bool()>& draw_slider, const std::function<float()>& share) {
  for (const ImGuiCol part : {ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive})
    ImGui::PushStyleColor(part, 0U);
  const bool changed = draw_slider();
  ImGui::PopStyleColor(2);
  if (ImGui::IsItemActive() && ImGui::GetIO().WantTextInput) return changed;
  const glm::vec2 half(ImGui::GetStyle().GrabMinSize / 2, std::round(em(0.14F)));
  const glm::vec2 start(ImGui::GetItemRectMin().x + 2, ImGui::GetItemRectMax().y - half.y);
  const float travel = ImGui::GetItemRectMax().x - 2 - start.x - 2 * half.x;
  const glm::vec2 handle(std::round(start.x + half.x + travel * std::clamp(share(), 0.0F, 1.0F)), start.y);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(to_imgui(start), to_imgui(handle + glm::vec2(0, half.y)),
                     ImGui::GetColorU32(ImGuiCol_CheckMark));
  list.AddRectFilled(to_imgui(handle - half), to_imgui(handle + half),
                     ImGui::IsItemActive() ? IM_COL32_WHITE : chosen_colour, half.y);
  return changed;
}

}  // namespace

bool slider(const char* id, float* value, float least, float most, const char* format,
            ImGuiSliderFlags flags) {
  const auto position = [flags](float at) {
    // Where a logarithmic range starts at 0, Dear ImGui starts it at the format's last decimal.
    return (flags & ImGuiSliderFlags_Logarithmic) != 0 ? std::log(at > 0 ? at : 0.01F) : at;
  };
  return with_low_handle(
      [&] { return ImGui::SliderFloat(id, value, least, most, format, flags); },
      [&] { return (position(*value) - position(least)) / (position(most) - position(least)); });
}

bool slider(const char* id, int* value, int least, int most, const char* format, ImGuiSliderFlags flags) {
  return with_low_handle(
      [&] { return ImGui::SliderInt(id, value, least, most, format, flags); },
      [&] { return static_cast<float>(*value - least) / static_cast<float>(std::max(most - least, 1)); });
}

void fixed_window(const char* id, Area area, bool scrolls, const std::function<void()>& contents) {
  ImGui::SetNextWindowPos(to_imgui(area.corner));
  ImGui::SetNextWindowSize(to_imgui(area.size));
  const ImGuiWindowFlags flags =
      ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
      ImGuiWindowFlags_NoBringToFrontOnFocus |
      (scrolls ? 0 : ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  if (ImGui::Begin(id, nullptr, flags)) contents();
  ImGui::End();
}

void text(std::string_view words) {
  want_letters(words);
  ImGui::TextUnformatted(std::string(words).c_str());
}

void dim_text(std::string_view words) {
  ImGui::PushStyleColor(ImGuiCol_Text, ImGui::GetColorU32(ImGuiCol_TextDisabled));
  text(words);
  ImGui::PopStyleColor();
}

void wrapped_text(std::string_view words) {
  ImGui::PushTextWrapPos();
  text(words);
  ImGui::PopTextWrapPos();
}

void wrapped_text(std::string_view words, ImU32 colour) {
  ImGui::PushStyleColor(ImGuiCol_Text, colour);
  wrapped_text(words);
  ImGui::PopStyleColor();
}

void tooltip(std::string_view words) {
  if (!ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) || ImGui::IsItemActive()) return;
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(em(24));
  text(words);
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

void label_next(std::string_view label) {
  ImGui::AlignTextToFramePadding();
  dim_text(label);
  ImGui::SameLine(em(7.4F));
  ImGui::SetNextItemWidth(-FLT_MIN);
}

void next_tool(float width) {
  if (ImGui::GetCursorPosY() > ImGui::GetCursorStartPos().y) ImGui::SameLine();
  ImGui::SetNextItemWidth(em(width));
}

void plate(ImDrawList& list, glm::vec2 at, glm::vec2 anchor, const std::string& words, ImU32 colour,
           float wrap_width) {
  want_letters(words);
  const glm::vec2 margin = from_imgui(ImGui::GetStyle().FramePadding);
  const glm::vec2 size =
      from_imgui(ImGui::CalcTextSize(words.c_str(), nullptr, false, wrap_width)) + 2.0F * margin;
  const glm::vec2 corner = glm::round(at - anchor * size);
  list.AddRectFilled(to_imgui(corner), to_imgui(corner + size), IM_COL32(16, 18, 22, 215),
                     ImGui::GetStyle().FrameRounding);
  list.AddText(nullptr, 0, to_imgui(corner + margin), colour, words.c_str(), nullptr, wrap_width);
}

bool choice_button(const char* label, bool chosen) {
  ImGui::PushStyleColor(ImGuiCol_Button,
                        ImGui::GetColorU32(chosen ? ImGuiCol_ButtonActive : ImGuiCol_Button));
  const bool pressed = ImGui::Button(label);
  ImGui::PopStyleColor();
  return pressed;
}

bool text_row(int id, std::string_view words, bool chosen, ImGuiSelectableFlags flags) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const std::string shown(words);
  want_letters(shown);
  ImGui::PushID(id);
  const bool pressed = ImGui::Selectable(
      "##row", chosen, flags,
      {std::max(ImGui::CalcTextSize(shown.c_str()).x, ImGui::GetContentRegionAvail().x), 0});
  ImGui::PopID();
  list.AddText(corner, ImGui::GetColorU32(ImGuiCol_Text), shown.c_str());
  return pressed;
}

bool begin_text_combo(const char* id, const std::string& shown, ImU32 colour) {
  const glm::vec2 corner = from_imgui(ImGui::GetCursorScreenPos());
  const glm::vec2 end =
      corner + glm::vec2(ImGui::CalcItemWidth() - ImGui::GetFrameHeight(), ImGui::GetFrameHeight());
  ImDrawList& list = *ImGui::GetWindowDrawList();
  want_letters(shown);
  const bool is_open = ImGui::BeginCombo(id, "", ImGuiComboFlags_HeightLargest);
  list.PushClipRect(to_imgui(corner), to_imgui(end), true);
  list.AddText(to_imgui(corner + from_imgui(ImGui::GetStyle().FramePadding)), colour, shown.c_str());
  list.PopClipRect();
  return is_open;
}

bool choose_index(const char* id, int& index, std::span<const std::string_view> names) {
  if (!ImGui::BeginCombo(id, std::string(names[index]).c_str(), ImGuiComboFlags_HeightLarge)) return false;
  const int before = index;
  for (int i = 0; i < std::ssize(names); ++i) {
    if (text_row(i, names[i], i == before)) index = i;
  }
  ImGui::EndCombo();
  return index != before;
}

void fact_table(const char* id, std::span<const Fact> facts, int per_row) {
  if (facts.empty() || !ImGui::BeginTable(id, 2 * per_row, ImGuiTableFlags_SizingFixedFit)) return;
  for (int i = 0; i < 2 * per_row; ++i)
    ImGui::TableSetupColumn(
        "", i % 2 == 0 ? ImGuiTableColumnFlags_WidthFixed : ImGuiTableColumnFlags_WidthStretch);
  for (const Fact& fact : facts) {
    ImGui::TableNextColumn();
    dim_text(fact.label);
    ImGui::TableNextColumn();
    wrapped_text(fact.value);
  }
  ImGui::EndTable();
}

void text_table(const char* id, const std::vector<Row>& rows) {
  const TextTable table(rows);
  if (rows.empty() || !ImGui::BeginTable(id, static_cast<int>(table.is_text.size()),
                                         ImGuiTableFlags_SizingStretchProp | ImGuiTableFlags_RowBg))
    return;
  for (const auto& line : table.lines) {
    for (const std::string& cell : line) {
      ImGui::TableNextColumn();
      &line == table.lines.data() ? dim_text(cell) : text(cell);
    }
  }
  ImGui::EndTable();
}

float legend_height(std::span<const LegendEntry> entries, float width) {
  const std::vector<bool> starts = line_starts(entries, width);
  return static_cast<float>(std::count(starts.begin(), starts.end(), true)) *
         ImGui::GetTextLineHeightWithSpacing();
}

void legend(std::span<const LegendEntry> entries, float width) {
  const std::vector<bool> starts = line_starts(entries, width);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (!starts[i]) ImGui::SameLine();
    const glm::vec2 corner = from_imgui(ImGui::GetCursorScreenPos());
    ImGui::GetWindowDrawList()->AddRectFilled(to_imgui(corner + em(0.1F)), to_imgui(corner + em(0.9F)),
                                              to_imgui(entries[i].colour));
    ImGui::Dummy({em(swatch_ems), em(1)});
    ImGui::SameLine(0, 0);
    text(entries[i].label);
  }
}

std::optional<std::string> plot_widget(const char* id, const Plot& plot, glm::vec2 size) {
  const glm::vec2 corner = from_imgui(ImGui::GetCursorScreenPos());
  const bool clicked = ImGui::InvisibleButton(id, to_imgui(glm::max(size, 1.0F)));
  const glm::vec2 origin = corner + glm::vec2(em(2.4F), size.y - em(2.5F));
  const glm::vec2 span(size.x - em(3.4F), em(4.2F) - size.y);
  const auto place = [&](double x, double y) {
    return origin + span * glm::vec2(plot.x.share(x), plot.y.share(y));
  };
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImU32 rule = ImGui::GetColorU32(ImGuiCol_Separator);
  for (const double tick : plot.x.ticks()) {
    list.AddLine(to_imgui(place(tick, plot.y.min)), to_imgui(place(tick, plot.y.max)), rule);
    anchored_text(place(tick, plot.y.min), {0.5F, -0.2F}, fmt::format("{:g}", tick));
  }
  for (const double tick : plot.y.ticks()) {
    list.AddLine(to_imgui(place(plot.x.min, tick)), to_imgui(place(plot.x.max, tick)), rule);
    anchored_text(place(plot.x.min, tick) - glm::vec2(em(0.4F), 0), {1, 0.5F}, fmt::format("{:g}", tick));
  }
  anchored_text({origin.x + span.x / 2, corner.y + size.y}, {0.5F, 1}, plot.x.label, ImGuiCol_Text);
  anchored_text(corner, {0, 0}, plot.y.label, ImGuiCol_Text);

  const PlotPoint* hovered = nullptr;
  float nearest = em(1);
  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    const ImU32 colour = to_imgui(category_colour(i));
    for (const PlotPoint& point : plot.series[i].points) list.PathLineTo(to_imgui(place(point.x, point.y)));
    list.PathStroke(colour, 0, em(0.11F));
    for (const PlotPoint& point : plot.series[i].points) {
      list.AddCircleFilled(to_imgui(place(point.x, point.y)), em(0.24F), colour);
      const float distance = glm::distance(place(point.x, point.y), from_imgui(ImGui::GetMousePos()));
      if (distance < nearest) hovered = &point;
      nearest = std::min(nearest, distance);
    }
  }
  if (!hovered || !ImGui::IsItemHovered()) return std::nullopt;
  list.AddCircle(to_imgui(place(hovered->x, hovered->y)), em(0.45F), IM_COL32_WHITE);
  tooltip(fmt::format("{}\n{}: {:.{}f}\n{}: {:.{}f}", hovered->setting, plot.x.label, hovered->x,
                      plot.x.decimals, plot.y.label, hovered->y, plot.y.decimals));
  return clicked ? std::optional(hovered->setting) : std::nullopt;
}

}  // namespace wavetex::app
