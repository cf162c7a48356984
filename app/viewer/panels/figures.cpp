// The sides' figures, a column to each.

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "app/devices.hpp"
#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

struct Line {
  std::string label;
  std::string_view help;
  /// One for each side. A heading has no help, and its cells are the sides' letters or none.
  std::vector<std::string> cells;
  /// For each cell, whether it is left from an earlier setting. Those are dimmed.
  std::vector<bool> stale;
};

/// One unit for all sizes, which leaves the columns narrow enough for four sides.
struct SizeUnit {
  std::string name;
  double bytes = 1;
  int decimals = 0;

  [[nodiscard]] std::string text(std::size_t size) const {
    return fmt::format("{:.{}f}", static_cast<double>(size) / bytes, decimals);
  }
};

SizeUnit unit_for(Extent texture) {
  if (texture.area() >= Extent{2048, 2048}.area()) return {"MiB", 1 << 20, 2};
  return texture.area() >= Extent{64, 64}.area() ? SizeUnit{"KiB", 1 << 10, 1} : SizeUnit{"bytes", 1, 0};
}

std::string decibels(double psnr) { return std::isinf(psnr) ? "exact" : fmt::format("{:.2f}", psnr); }

std::string flip_text(std::optional<double> flip) { return flip ? fmt::format("{:.4f}", *flip) : "..."; }

/// Gathers the lines. While a control moves, a side shows its preview's estimates.
class Figures {
 public:
  explicit Figures(const Workspace& workspace)
      : workspace_(workspace),
        image_(workspace.state.camera.image),
        unit_(unit_for(workspace.texture_size())) {
    add_summary();
    if (!workspace.state.all_figures) return;
    add_level_zero();
    add_with_mips();
    add_on_screen();
  }

  [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }

 private:
  using Cell = std::function<std::string(const Side&, const Trial&)>;

  [[nodiscard]] std::span<const Side> sides() const {
    return std::span(workspace_.sides).first(workspace_.state.shown_sides());
  }
  [[nodiscard]] int number_of(const Side& side) const {
    return static_cast<int>(&side - workspace_.sides.data());
  }
  [[nodiscard]] const Trial* trial_of(const Side& side) const {
    const bool known =
        side.is_current() && !side.is_stopped() && side.findings() && image_ < side.findings()->trials.size();
    return known ? &side.findings()->trials[image_] : nullptr;
  }

  void add(std::string label, std::string_view help, const Cell& cell) {
    Line& line = lines_.emplace_back(Line{std::move(label), help});
    for (const Side& side : sides()) {
      const Trial* trial = trial_of(side);
      line.cells.push_back(trial ? cell(side, *trial) : side.is_stopped() ? "-" : "...");
      line.stale.push_back(!side.measured() && !(side.preview() && side.preview()->judged().estimate));
    }
  }

  /// For the last line, if a preview does not estimate it.
  template <class Predicate>
  void stale_where(Predicate is_stale) {
    for (const Side& side : sides()) lines_.back().stale[number_of(side)] = is_stale(side);
  }

  void add_rate(std::string label, std::string_view help,
                const std::function<std::string(const FillRate&)>& cell) {
    add(std::move(label), help, [&](const Side& side, const Trial&) {
      const std::optional<FillRate> rate = workspace_.monitor.rate_of(side);
      const bool never = side.has_stand_in() || !workspace_.stage.failure(number_of(side)).empty();
      return never ? "-" : rate ? cell(*rate) : side.is_tuning() ? "-" : "...";
    });
    stale_where([this](const Side& side) { return workspace_.monitor.is_stale(side); });
  }

  void add_quality(std::string label, std::string_view help, const Cell& cell) {
    add(std::move(label), help, [&](const Side& side, const Trial& trial) {
      return side.is_unmeasurable(static_cast<int>(image_)) ? "-" : cell(side, trial);
    });
  }

  /// For what only a finished texture tells.
  void add_level_quality(std::string label, std::string_view help, bool with_mips,
                         const std::function<std::string(const LevelQuality&)>& cell) {
    add_quality(std::move(label), help, [&](const Side&, const Trial& trial) {
      if (trial.levels.empty()) return std::string("...");
      return cell(with_mips ? trial.on_screen() : trial.levels[0]);
    });
    stale_where([](const Side& side) { return !side.measured(); });
  }

  /// Going by the last findings even where they are old, so that the line does not blink while a slider
  /// moves.
  [[nodiscard]] bool any_has(std::optional<double> Fidelity::*figure) const {
    return std::ranges::any_of(sides(), [&](const Side& side) {
      return side.findings() && image_ < side.findings()->trials.size() &&
             side.findings()->trials[image_].fidelity.*figure;
    });
  }

  [[nodiscard]] bool is_hdr() const {
    return workspace_.chosen_source() && !workspace_.chosen_source()->hdr_levels.empty();
  }

  void add_log_error(std::string_view help, bool with_mips) {
    add_level_quality("Log error", help, with_mips, [](const LevelQuality& quality) {
      return quality.log_error == 0 ? "exact" : flip_text(quality.log_error);
    });
  }

  /// What a format costs and gives. For a material, these are of all its maps.
  void add_summary() {
    Line& heading = lines_.emplace_back(Line{workspace_.shows_maps() ? "All maps" : "With mips"});
    for (int i = 0; i < workspace_.state.shown_sides(); ++i) heading.cells.push_back(side_letter(i));
    add("Memory", "On the GPU, with all mips", [this](const Side& side, const Trial& trial) {
      const std::size_t bytes =
          workspace_.shows_maps() && !side.preview() ? side.encoding()->gpu_bytes : trial.gpu_bytes;
      return workspace_.state.shown_sides() > 2 ? unit_.text(bytes)
                                                : byte_count_text(static_cast<double>(bytes));
    });
    if (workspace_.state.shown_sides() > 2) lines_.back().label += " " + unit_.name;
    if (is_hdr()) {
      add_log_error("In stops, over levels 0 to 3; less is better", true);
    } else {
      add_quality(
          "PSNR dB", "Of levels 0 to 3, which is about what a scene shows; more is better",
          [this](const Side& side, const Trial& trial) {
            if (!side.measured()) return decibels(trial.fidelity.overall_psnr());
            std::vector<LevelQuality> maps;
            for (const Trial& map : side.measured()->trials) maps.push_back(map.on_screen());
            return decibels((workspace_.shows_maps() ? mean_quality(maps) : trial.on_screen()).overall_psnr);
          });
    }
    add_frame_quality();
    add_rate("Speed, % of BC1", "Fill rate as a share of BC1's, each timed right after the other",
             [](const FillRate& rate) {
               return rate.ratio_to_bc1 ? fmt::format("{:.0f}", 100 * *rate.ratio_to_bc1) : "-";
             });
  }

  void add_level_zero() {
    lines_.push_back({workspace_.shows_maps() ? "This map, level 0" : "Level 0"});
    add("bpp",
        "Bits per texel, with every header and table. With mips=shared, level 0 gives some of its rate to "
        "the mips.",
        [](const Side&, const Trial& trial) { return fmt::format("{:.2f}", trial.bpp); });
    if (is_hdr()) return add_log_error("The RMS error of red, green and blue, in stops", false);
    add_quality("PSNR dB", "Of red, green and blue, against the original",
                [](const Side&, const Trial& trial) { return decibels(trial.fidelity.psnr); });
    add_level_quality("FLIP", "How much an observer sees change, from 0 for nothing to 1. Key 7 shows where.",
                      false, [](const LevelQuality& quality) { return flip_text(quality.flip); });
    add_quality("SSIM", "Structural similarity of luma; 1 is the original",
                [](const Side&, const Trial& trial) { return fmt::format("{:.4f}", trial.fidelity.ssim); });
    if (any_has(&Fidelity::alpha_psnr))
      add_quality("Alpha dB", "The PSNR of alpha", [](const Side&, const Trial& trial) {
        return trial.fidelity.alpha_psnr ? decibels(*trial.fidelity.alpha_psnr) : "-";
      });
    if (any_has(&Fidelity::psnr_with_alpha))
      add_quality("Together dB", "Colour and alpha as they are seen.",
                  [](const Side&, const Trial& trial) { return decibels(trial.fidelity.overall_psnr()); });
    if (any_has(&Fidelity::angular_error))
      add_quality("Angle deg", "The mean error of the normals", [](const Side&, const Trial& trial) {
        return trial.fidelity.angular_error ? fmt::format("{:.2f}", *trial.fidelity.angular_error) : "-";
      });
  }

  void add_with_mips() {
    lines_.push_back({workspace_.shows_maps() ? "This map, with mips" : "All levels"});
    if (!is_hdr()) add_quality_with_mips();
    add_sizes();
  }

  void add_quality_with_mips() {
    add_level_quality("PSNR dB", "Of levels 0 to 3 together, which is about what a scene shows", true,
                      [](const LevelQuality& quality) { return decibels(quality.psnr); });
    if (any_has(&Fidelity::psnr_with_alpha))
      add_level_quality("Together dB", "Colour and alpha of levels 0 to 3. Formats are ranked by this.", true,
                        [](const LevelQuality& quality) { return decibels(quality.overall_psnr); });
    add_level_quality("FLIP", "The mean over levels 0 to 3; less is better", true,
                      [](const LevelQuality& quality) { return flip_text(quality.flip); });
  }

  void add_sizes() {
    add("GPU " + unit_.name, "GPU memory for all levels, as the table and the budget count it",
        [this](const Side&, const Trial& trial) { return unit_.text(trial.gpu_bytes); });
    add("File " + unit_.name, "The .wtx that Save writes, or the file that was opened",
        [this](const Side&, const Trial& trial) { return unit_.text(trial.file_bytes); });
    add("Encode ms", "The time to encode all levels", [](const Side&, const Trial& trial) {
      return trial.encode_seconds ? fmt::format("{:.0f}", 1000 * *trial.encode_seconds) : "-";
    });
    stale_where([](const Side& side) { return !side.measured(); });
  }

  void add_frame_quality() {
    add_quality("Frame dB", "The PSNR of this side's frame against the same frame drawn from the original",
                [this](const Side& side, const Trial&) {
                  const std::optional<double> psnr = workspace_.stage.frame_psnr(number_of(side));
                  const bool is_tinted = workspace_.state.tint_misses && workspace_.stage.cache_of(side);
                  return is_tinted ||
                                 side.level_shown(static_cast<int>(image_), workspace_.state.mip) !=
                                     workspace_.state.mip ||
                                 !workspace_.stage.failure(number_of(side)).empty()
                             ? "-"
                         : psnr ? decibels(*psnr)
                                : "...";
                });
    stale_where([this](const Side& side) { return workspace_.stage.is_frame_psnr_stale(number_of(side)); });
    if (workspace_.state.mode == ViewMode::flip_error) {
      add_quality("Frame FLIP", "The mean of the map that is shown", [this](const Side& side, const Trial&) {
        return flip_text(workspace_.stage.frame_flip(number_of(side)));
      });
    }
  }

  void add_on_screen() {
    const auto& subject = workspace_.document.subject();
    const std::size_t images = subject ? subject->images.size() : 1;
    lines_.push_back({images > 1 ? fmt::format("Now, all {} textures", images) : "On screen now"});
    add("GPU " + unit_.name,
        "What is uploaded, and the tile cache if there is one. The filter, the mip and decoding on load all "
        "change it.",
        [this](const Side& side, const Trial&) {
          const TileCache* cache = workspace_.stage.cache_of(side);
          return unit_.text(side.gpu_bytes() + (cache ? cache->figures().bytes : 0));
        });
    stale_where([](const Side& side) { return !side.is_finished(); });
    add("Fetches", "Texture and buffer reads for one sample of one level",
        [this](const Side& side, const Trial&) {
          return std::to_string(facts_of(workspace_.device, *side.samplers()[image_]).fetches);
        });
    stale_where([](const Side& side) { return !side.is_finished(); });
    add_rate("Mpixel/s", "Fill rate: this scene, drawn off screen",
             [](const FillRate& rate) { return fmt::format("{:.1f}", rate.megapixels_per_second); });
    if (find_scene(workspace_.state.scene).cast == Cast::pictures) {
      add_rate("Frame ms", "The time to shade this view at that rate, with the upkeep of a tile cache",
               [this](const FillRate& rate) {
                 return fmt::format("{:.2f}", static_cast<double>(workspace_.pane.area()) /
                                                  rate.megapixels_per_second / 1000);
               });
    }
    add_rate("Spread %",
             "The range of the middle half of the fill rate's measurements. Above 10% it is unsteady, and "
             "marked with !",
             [](const FillRate& rate) {
               return fmt::format("{}{:.0f}", rate.is_steady() ? "" : "! ", 100 * rate.spread);
             });
  }

  const Workspace& workspace_;
  std::size_t image_;
  SizeUnit unit_;
  std::vector<Line> lines_;
};

/// Why some figures are missing or mean less than they seem to; empty if none do.
std::string footnote(const Workspace& workspace) {
  const SourceImage* source = workspace.chosen_source();
  const auto image = static_cast<std::size_t>(workspace.state.camera.image);
  std::string words;
  bool emulated = false;
  if (source && lacks_original(*source))
    words =
        "The file's own loss is unknown: open it with its source picture. Other formats are measured against "
        "its decoding. ";
  for (int i = 0; i < workspace.state.shown_sides(); ++i) {
    const Side& side = workspace.sides[i];
    if (side.is_finished() && image < side.encoding()->asked.size() && !side.encoding()->asked[image] &&
        side.encoding()->textures[image]->levels.size() == 1 &&
        side.encoding()->textures[image]->size.area() > 1)
      words += fmt::format("Side {}'s file has no mips, so its sizes are of level 0. ", side_letter(i));
    const TileCache* cache = workspace.stage.cache_of(side);
    for (const std::string& shortfall :
         {side.is_current() ? filtering_shortfall(side.samplers()) : "",
          cache ? cache->figures().shortfall : "", workspace.stage.shortfall(i)}) {
      if (!shortfall.empty()) words += fmt::format("Side {}: {}. ", side_letter(i), shortfall);
    }
    if (side.is_current() && side.has_stand_in())
      words += fmt::format(
          "This driver cannot sample side {}, so its decoded picture is shown, with no fill rate. ",
          side_letter(i));
    if (const std::string& failure = workspace.stage.failure(i); !failure.empty())
      words += fmt::format("Side {} cannot be drawn: {} ", side_letter(i), failure);
    const std::optional<FillRate> rate = workspace.monitor.rate_of(side);
    emulated = emulated || (rate && rate->emulated);
  }
  return words + join(speed_caveats(workspace.device, emulated), " ");
}

float cell_padding() { return std::floor(em(1) / 15); }
float history_height() { return em(2); }

void draw_histories(const Workspace& workspace) {
  ImGui::TableNextRow();
  ImGui::TableNextColumn();
  dim_text("Mpixel/s lately");
  for (int i = 0; i < workspace.state.shown_sides(); ++i) {
    ImGui::TableNextColumn();
    if (workspace.sides[i].is_stopped()) continue;
    const std::span<const float> history = workspace.monitor.history_of(workspace.sides[i]);
    const float top = history.empty() ? 1 : 1.2F * *std::max_element(history.begin(), history.end());
    ImGui::PushID(i);
    ImGui::PlotLines("##history", history.data(), static_cast<int>(history.size()), 0, nullptr, 0, top,
                     {ImGui::GetContentRegionAvail().x, history_height()});
    ImGui::PopID();
  }
}

void draw_line(const Line& line) {
  const bool is_heading = line.help.empty();
  ImGui::TableNextRow();
  if (is_heading)
    ImGui::TableSetBgColor(ImGuiTableBgTarget_RowBg0, ImGui::GetColorU32(ImGuiCol_TableHeaderBg));
  ImGui::TableNextColumn();
  is_heading ? text(line.label) : dim_text(line.label);
  if (!is_heading) tooltip(line.help);
  for (std::size_t i = 0; i < line.cells.size(); ++i) {
    const std::string& cell = line.cells[i];
    ImGui::TableNextColumn();
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + ImGui::GetContentRegionAvail().x -
                         ImGui::CalcTextSize(cell.c_str()).x);
    !is_heading&& line.stale[i] ? dim_text(cell) : text(cell);
    if (!is_heading) tooltip(line.help);
  }
}

}  // namespace

float figures_height(const Workspace& workspace, bool with_history) {
  const auto paragraph = [](const std::string& words) {
    return words.empty()
               ? 0
               : ImGui::CalcTextSize(words.c_str(), nullptr, false, ImGui::GetContentRegionAvail().x).y +
                     ImGui::GetStyle().ItemSpacing.y;
  };
  return static_cast<float>(Figures(workspace).lines().size()) * (em(1) + 2 * cell_padding()) +
         (with_history ? history_height() + 2 * cell_padding() : 0) + ImGui::GetTextLineHeightWithSpacing() +
         paragraph(footnote(workspace)) + paragraph(workspace.device.name());
}

void draw_figures(Workspace& workspace, bool with_history) {
  const int sides = workspace.state.shown_sides();
  ImGui::PushStyleVar(ImGuiStyleVar_CellPadding, {em(0.15F), cell_padding()});
  if (ImGui::BeginTable(sides == 2 ? "two sides" : "four sides", 1 + sides,
                        ImGuiTableFlags_NoClip | ImGuiTableFlags_SizingStretchSame)) {
    ImGui::TableSetupColumn("", ImGuiTableColumnFlags_WidthFixed, em(7));
    const Figures figures(workspace);
    for (const Line& line : figures.lines()) draw_line(line);
    if (with_history) draw_histories(workspace);
    ImGui::EndTable();
  }
  ImGui::PopStyleVar();
  bool& all = workspace.state.all_figures;
  if (ImGui::SmallButton(all ? "Fewer figures" : "More figures")) all = !all;
  tooltip("Level 0, FLIP, SSIM, the file's size, the encode time and the fill rate's history (Shift+F)");
  if (const std::string words = footnote(workspace); !words.empty()) wrapped_text(words, warning_colour);
  wrapped_text(workspace.device.name(), ImGui::GetColorU32(ImGuiCol_TextDisabled));
  tooltip("The device in use. `wavetex devices` lists the others, and --device chooses one.");
}

}  // namespace wavetex::app
