// The list of a material's or a model's maps: what each is for, and what it takes and loses on each side.

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "app/viewer/material_operations.hpp"
#include "app/viewer/panels/widgets.hpp"
#include "assets/models/material_folder.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

struct MapFigures {
  std::optional<std::size_t> bytes;
  /// Absent where there is no original to measure against.
  std::optional<double> psnr;
  /// Whether they were measured on the format that is now asked for.
  bool is_measured = false;
  /// Whether an earlier map has the same texture.
  bool is_twin = false;
  /// Null until it is finished.
  const Texture* texture = nullptr;
};

struct SideColumn {
  int side = 0;
  MapFormats formats;
  std::vector<MapFigures> maps;
  MapFigures total;
};

MapFigures sum_of(std::span<const MapFigures> maps) {
  MapFigures total{0, std::nullopt, true};
  std::vector<LevelQuality> qualities;
  for (const MapFigures& map : maps) {
    if (!map.bytes) return {};
    if (map.is_twin) continue;
    *total.bytes += *map.bytes;
    total.is_measured = total.is_measured && map.is_measured;
    if (map.psnr) qualities.push_back({*map.psnr, *map.psnr});
  }
  if (std::ranges::all_of(maps, [](const MapFigures& map) { return map.psnr.has_value(); }))
    total.psnr = mean_quality(qualities).psnr;
  return total;
}

SideColumn column_of(const Workspace& workspace, const Subject& subject, int index) {
  const Side& side = workspace.sides[index];
  SideColumn column{index, formats_of(workspace.state.sides[index], subject)};
  const Findings* findings =
      side.is_current() && side.encoding()->subject.get() == &subject ? side.findings().get() : nullptr;
  column.maps.resize(subject.images.size());
  for (std::size_t i = 0; i < column.maps.size(); ++i) {
    if (!findings || findings->trials[i].size.area() == 0) continue;
    const Trial& trial = findings->trials[i];
    MapFigures& figures = column.maps[i];
    figures = {trial.gpu_bytes, std::nullopt, findings->formats[i] == column.formats[i]};
    if (!findings->formats[i] && lacks_original(*subject.images[i])) continue;
    const bool is_estimate = trial.levels.empty() || (side.preview() && !figures.is_measured &&
                                                      std::cmp_equal(i, side.preview()->sight.image));
    figures.psnr = is_estimate ? trial.fidelity.overall_psnr() : trial.on_screen().overall_psnr;
  }
  const SideSettings& settings = workspace.state.sides[index];
  const PackPlan* plan = settings.packing ? settings.plan.get() : nullptr;
  for (std::size_t i = 0; plan && i < column.maps.size(); ++i) {
    const Choice& choice = plan->allocation.choices[i];
    MapFigures& figures = column.maps[i];
    if (!figures.is_measured) figures = {choice.gpu_bytes, psnr_from_mse(choice.error)};
    figures.is_twin = std::cmp_not_equal(plan->allocation.stored_as[i], i);
  }
  const Encoding* encoding =
      side.encoding() && side.encoding()->subject.get() == &subject ? side.encoding().get() : nullptr;
  for (std::size_t i = 0; encoding && i < column.maps.size(); ++i) {
    if (encoding->asked[i] == column.formats[i]) column.maps[i].texture = encoding->textures[i].get();
  }
  if (settings.packing && !plan) column.maps.assign(column.maps.size(), {});
  column.total = sum_of(column.maps);
  return column;
}

/// How much of the maps' names is the same in all, up to a break between words.
std::size_t common_start(const Subject& subject) {
  const std::string first = file_name_of(*subject.images[0]);
  std::size_t length = subject.images.size() > 1 ? first.size() : 0;
  for (const auto& image : subject.images) {
    const std::string name = file_name_of(*image);
    length = std::min<std::size_t>(length, std::ranges::mismatch(first, name).in1 - first.begin());
  }
  return first.substr(0, length).find_last_of("_- ") + 1;
}

std::string role_text(const Subject& subject, int image) {
  const std::string uses = uses_of(image, subject.materials);
  return uses.empty() ? "unused" : uses;
}

void right_aligned(const std::string& words, bool dim) {
  ImGui::TableNextColumn();
  ImGui::SetCursorPosX(ImGui::GetCursorPosX() + ImGui::GetContentRegionAvail().x -
                       ImGui::CalcTextSize(words.c_str()).x);
  dim ? dim_text(words) : text(words);
}

void draw_figures(const MapFigures& figures) {
  right_aligned(figures.bytes ? byte_count_text(static_cast<double>(*figures.bytes)) : "...",
                !figures.is_measured);
  tooltip("GPU memory, with mips. A dim figure is an estimate, or is old.");
  right_aligned(!figures.psnr               ? (figures.bytes ? "-" : "...")
                : std::isinf(*figures.psnr) ? "exact"
                                            : fmt::format("{:.2f}", *figures.psnr),
                !figures.is_measured);
  tooltip("The PSNR of levels 0 to 3. For all maps, that of the mean of their errors.");
}

void draw_role(Workspace& workspace, const Subject& subject, int image) {
  const SourceImage& map = *subject.images[image];
  const std::string role = role_text(subject, image);
  const std::string reason = fmt::format("{}, going by {}.", role, map.role_source);
  ImGui::TableNextColumn();
  if (!workspace.document.is_folder()) {
    text(role);
    return tooltip(reason);
  }
  ImGui::SetNextItemWidth(-FLT_MIN);
  if (!begin_text_combo("##role", role)) return tooltip(reason + " Click to correct it.");
  const auto& kinds = workspace.document.opened().overrides.map_kinds;
  const auto chosen = kinds.find(file_name_of(map));
  if (ImGui::Selectable("automatic", chosen == kinds.end())) set_map_kind(workspace, map, std::nullopt);
  for (const std::string_view kind : map_kind_words()) {
    if (ImGui::Selectable(replace_all(std::string(kind), "_", " ").c_str(),
                          chosen != kinds.end() && chosen->second == kind))
      set_map_kind(workspace, map, std::string(kind));
  }
  ImGui::EndCombo();
}

/// `finished` is its texture, if that is there: packing may end a little away from its plan.
std::string format_text(const SourceImage& map, const std::optional<MapFormat>& format,
                        const Texture* finished) {
  const Texture* texture = format ? finished : map.stored.get();
  const int dropped = format && format->allotment ? format->allotment->choice.dropped_levels : 0;
  const Extent size = texture ? texture->size : level_extent(map.image.size(), dropped);
  return (size == map.image.size() ? "" : fmt::format("{}x{} ", size.width, size.height)) +
         short_text(texture && (!format || format->allotment) ? texture->spec : format->spec) +
         (format ? "" : " (file)");
}

void draw_format(State& state, const SourceImage& map, int image, const SideColumn& column) {
  SideSettings& side = state.sides[column.side];
  const bool is_own = side.maps.contains(image);
  const std::string shown = format_text(map, column.formats[image], column.maps[image].texture);
  ImGui::TableNextColumn();
  ImGui::SetNextItemWidth(-FLT_MIN);
  if (!begin_text_combo("##format", shown, is_own ? chosen_colour : ImGui::GetColorU32(ImGuiCol_Text)))
    return tooltip(shown +
                   (is_own ? ", this map's own format" : ". Click to give this map a format of its own."));
  if (ImGui::Selectable("as the side says", !is_own)) set_map_format(side, image, std::nullopt);
  for (const Format& format : formats()) {
    const Spec spec = preferring_shared_mips(Spec(format.name));
    if (!can_show(spec, &map) || !ImGui::Selectable(short_text(spec).c_str(),
                                                    is_own && side.maps.at(image).spec.name() == format.name))
      continue;
    set_map_format(side, image, MapFormat{spec});
    // The side's panel now has this format's controls.
    state.active = column.side;
    state.camera.image = image;
    state.edits_one_map = true;
  }
  ImGui::EndCombo();
}

void draw_heading(const State& state, std::span<const SideColumn> columns) {
  ImGui::TableNextRow(ImGuiTableRowFlags_Headers);
  for (const char* heading : {"Map", "Role"}) {
    ImGui::TableNextColumn();
    text(heading);
  }
  right_aligned("Texels", false);
  for (const SideColumn& column : columns) {
    ImGui::TableNextColumn();
    if (column.side == state.active) ImGui::PushStyleColor(ImGuiCol_Text, chosen_colour);
    text("Side " + side_letter(column.side));
    if (column.side == state.active) ImGui::PopStyleColor();
    right_aligned("Memory", false);
    right_aligned("dB", false);
  }
}

void draw_totals(const Subject& subject, std::span<const SideColumn> columns) {
  ImGui::TableNextRow(ImGuiTableRowFlags_Headers);
  ImGui::TableNextColumn();
  text(fmt::format("All {}", subject.images.size()));
  for (const SideColumn& column : columns) {
    ImGui::TableSetColumnIndex(3 + 3 * static_cast<int>(&column - columns.data()));
    draw_figures(column.total);
  }
}

/// All that are shown if there is room, and else the active one's pair.
std::vector<SideColumn> columns_that_fit(const Workspace& workspace, const Subject& subject) {
  const State& state = workspace.state;
  const int count = ImGui::GetContentRegionAvail().x > em(95) ? state.shown_sides() : 2;
  std::vector<SideColumn> columns;
  columns.reserve(count);
  for (int i = 0; i < count; ++i)
    columns.push_back(column_of(workspace, subject, state.active / count * count + i));
  return columns;
}

float row_height() { return em(1) + 2 * ImGui::GetStyle().CellPadding.y; }

}  // namespace

float maps_height(const Workspace& workspace) {
  return ImGui::GetFrameHeightWithSpacing() + ImGui::GetStyle().ItemSpacing.y +
         static_cast<float>(workspace.document.subject()->images.size() + 2) * row_height();
}

void draw_maps(Workspace& workspace) {
  if (!workspace.shows_maps()) return wrapped_text("Open a model, or a folder of maps, to list them here.");
  State& state = workspace.state;
  const Subject& subject = *workspace.document.subject();
  draw_packing_bar(workspace);
  const std::vector<SideColumn> columns = columns_that_fit(workspace, subject);
  if (!ImGui::BeginTable(columns.size() == 2 ? "two sides" : "four sides",
                         3 + 3 * static_cast<int>(columns.size()),
                         ImGuiTableFlags_RowBg | ImGuiTableFlags_ScrollY))
    return;
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {em(0.25F), 0});
  ImGui::TableSetupColumn("", ImGuiTableColumnFlags_WidthStretch, 1);
  ImGui::TableSetupColumn("", ImGuiTableColumnFlags_WidthStretch, 1);
  ImGui::TableSetupColumn("", ImGuiTableColumnFlags_WidthFixed, ImGui::CalcTextSize("4096x4096").x);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    ImGui::TableSetupColumn("", ImGuiTableColumnFlags_WidthStretch, 1.1F);
    ImGui::TableSetupColumn("", ImGuiTableColumnFlags_WidthFixed, ImGui::CalcTextSize("1000.0 KiB").x);
    ImGui::TableSetupColumn("", ImGuiTableColumnFlags_WidthFixed, ImGui::CalcTextSize("100.00").x);
  }
  ImGui::TableSetupScrollFreeze(0, 2);
  draw_heading(state, columns);
  draw_totals(subject, columns);
  int& followed = *ImGui::GetStateStorage()->GetIntRef(ImGui::GetID("followed"));
  const bool follows = std::exchange(followed, state.camera.image) != state.camera.image;
  const std::size_t skipped = common_start(subject);
  for (int i = 0; i < std::ssize(subject.images); ++i) {
    const SourceImage& map = *subject.images[i];
    ImGui::PushID(i);
    ImGui::TableNextRow();
    ImGui::TableNextColumn();
    if (text_row(i, printable(file_name_of(map).substr(skipped)), i == state.camera.image))
      followed = state.camera.image = i;
    tooltip(printable(map.name));
    if (follows && i == state.camera.image) ImGui::SetScrollHereY(0.7F);
    draw_role(workspace, subject, i);
    right_aligned(fmt::format("{}x{}", map.image.width(), map.image.height()), true);
    for (const SideColumn& column : columns) {
      ImGui::PushID(column.side);
      draw_format(state, map, i, column);
      draw_figures(column.maps[i]);
      ImGui::PopID();
    }
    ImGui::PopID();
  }
  ImGui::PopStyleVar();
  ImGui::EndTable();
}

void draw_map_choice(Workspace& workspace) {
  State& state = workspace.state;
  const Subject& subject = *workspace.document.subject();
  const std::size_t skipped = common_start(subject);
  const auto label = [&](int i) { return printable(file_name_of(*subject.images[i]).substr(skipped)); };
  const int chosen = chosen_image(state, subject);
  ImGui::SetNextItemWidth(-em(7.4F));
  if (begin_text_combo("##map", label(chosen))) {
    for (int i = 0; i < std::ssize(subject.images); ++i) {
      if (text_row(i, fmt::format("{}  ({})", label(i), role_text(subject, i)), i == chosen))
        state.camera.image = i;
    }
    ImGui::EndCombo();
  } else {
    tooltip(
        "The map that the figures, the flat scene, the table, the inspector and Save are about (Ctrl+Up, "
        "Ctrl+Down)");
  }
  ImGui::SameLine();
  ImGui::Checkbox("Set it alone", &state.edits_one_map);
  tooltip("Whether the controls below set this map's format, or that of all the side's maps (V)");
}

}  // namespace wavetex::app
