// The controls and figures of the scenes that encode or load as they run.

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string_view>
#include <vector>

#include "app/study/live_rows.hpp"
#include "app/viewer/operations.hpp"
#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

/// A panel has room for more words than a column's heading.
Fact spelled_out(const Field& field) {
  if (field.key == "bytes_per_frame") return {"Memory traffic", field.shown() + " a frame"};
  if (field.key == "uncompressed_bytes_per_frame") return {"If uncompressed", field.shown() + " a frame"};
  if (field.key == "log_error") return {field.heading, field.shown() + " stops"};
  if (field.key == "peak") return {"Brightest texel", field.shown()};
  if (field.key == "frames_per_update") return {"Each texture lasts", field.shown() + " frames"};
  if (field.key == "break_even_frames")
    return {"Saves traffic after", field.text.empty() ? "-" : field.shown() + " frames"};
  return {field.heading, field.shown()};
}

void draw_row(const char* id, const Row& row) {
  std::vector<Fact> facts;
  for (const Field& field : row) facts.push_back(spelled_out(field));
  fact_table(id, facts);
}

/// The second format of the scene that draws in HDR, and how its light is shown.
void draw_hdr_controls(State& state) {
  std::optional<Spec>& beside = state.hdr_encoding.beside;
  std::vector<std::string_view> names = dynamic_formats(true);
  names.insert(names.begin(), "nothing");
  auto index = beside ? static_cast<int>(std::ranges::find(names, beside->name()) - names.begin()) : 0;
  label_next("beside it");
  if (choose_index("##beside", index, names))
    beside = index == 0 ? std::nullopt : std::optional(Spec(names[index]));
  tooltip("A second format, on the right. One of 8 bits clips the sun and the lamps to white.");
  label_next("exposure");
  slider("##exposure", &state.camera.exposure, -10, 4, "%+.1f stops");
  tooltip("Lower it to see what the cube map holds above white");
  label_next("tone map");
  choose("##tone_map", state.camera.tone_map, tone_map_names);
  tooltip("Whether light above white is rolled off or clipped on the screen");
}

void draw_figures(const char* id, Compressor& compressor) {
  ImGui::Separator();
  Row row = dynamic_row(compressor);
  const std::optional<LightFigures>& light = compressor.figures().light;
  std::erase_if(row, [&](const Field& field) {
    return field.key == "drawn_peak" || (field.key == "psnr" && !compressor.figures().psnr);
  });
  draw_row(id, row);
  tooltip(
      "Compression reads the picture once and writes the blocks once. It pays after that many frames have "
      "read the blocks in place of the picture.");
  if (light && !is_hdr(compressor.spec())) {
    wrapped_text(fmt::format("8 bits clip the sun from {:.0f} to {:.0f}, so its reflection is grey.",
                             light->drawn_peak, light->peak),
                 warning_colour);
  }
  if (const BlockEncoder* encoder = compressor.encoder(); encoder && encoder->texture_format() == GL_RGBA8) {
    wrapped_text(
        "This driver cannot sample the format. Its decoded picture is shown, and the time includes decoding "
        "it.");
  }
}

void draw_encoding(Workspace& workspace) {
  EncodingSettings& settings = workspace.state.scene_encoding();
  const bool hdr = draws_in_hdr(workspace.state.scene);
  const std::vector<std::string_view> names = dynamic_formats(hdr);
  auto index = static_cast<int>(std::ranges::find(names, settings.spec.name()) - names.begin());
  label_next("format");
  if (choose_index("##format", index, names)) settings.spec = Spec(names[index]);
  tooltip("Uncompressed, or a format with a real-time encoder (Up, Down)");
  if (hdr) draw_hdr_controls(workspace.state);
  label_next("route");
  if (choose("##route", settings.route, route_names) && settings.route == EncodeRoute::fragment)
    settings.spec = default_dynamic_spec();
  tooltip(
      "compute casts the blocks to a texture on the GPU. fragment, for BC1, reads them back first. cpu reads "
      "the picture back and encodes it in SIMD.");
  if (settings.route == EncodeRoute::fragment && !format_of(settings.spec).has_fragment_encoder)
    settings.route = EncodeRoute::compute;
  if (workspace.state.scene == "reflection") {
    label_next("every");
    slider("##interval", &settings.interval, 1, 60, "%d frames", ImGuiSliderFlags_AlwaysClamp);
    tooltip("How often the cube map is drawn and compressed again");
  }
  if (workspace.state.scene == "webpage") {
    ImGui::Checkbox("Colour blocks by kind", &settings.show_blocks);
    tooltip("Which kind of block each part of the page got, for BC1, BC7 and ASTC (O)");
  }
  EncodingScene* scene = workspace.live.encoding();
  if (!scene) return;
  draw_figures("figures", scene->compressor());
  if (Compressor* beside = scene->beside()) draw_figures("figures beside", *beside);
  legend(scene->legend());
}

void draw_streaming(Workspace& workspace) {
  StreamingSettings& settings = workspace.state.streaming;
  label_next("format");
  choose("##format", settings.format, stream_format_names);
  tooltip("How the pictures are stored on disk (Up, Down)");
  if (settings.inputs.empty() && workspace.state.scene == "panorama") {
    constexpr std::array<std::string_view, 3> names{"1024x512", "2048x1024", "3584x1792"};
    constexpr std::array widths{1024, 2048, 3584};
    auto index = static_cast<int>(
        std::ranges::lower_bound(
            widths, std::min(settings.generated_size.value_or(panorama_size).width, panorama_size.width)) -
        widths.begin());
    label_next("frame size");
    if (choose_index("##size", index, names))
      settings.generated_size = Extent{widths[index], widths[index] / 2};
    tooltip("The size of the generated frames");
  }
  wrapped_text(
      settings.inputs.empty()
          ? "Generated pictures. Drop a folder on the window, or open one with Ctrl+O, to play your own."
          : printable(to_utf8(settings.inputs[0])));
  if (!settings.inputs.empty() && ImGui::Button("Use generated pictures")) settings.inputs.clear();
  const StreamingScene* scene = workspace.live.streaming();
  if (workspace.live.is_stopped()) {
    wrapped_text(scene ? "These pictures were not written, so the old ones are playing."
                       : "These pictures were not written.",
                 warning_colour);
    if (ImGui::Button("Retry")) retry(workspace);
    tooltip("Write them again (Enter)");
  }
  if (!scene) return;
  ImGui::Separator();
  dim_text(fmt::format("For each of {} textures of {}x{}", scene->reel().files().size(),
                       scene->reel().size().width, scene->reel().size().height));
  draw_row("figures", load_row(scene->reel().format(), scene->figures()));
  ImGui::Separator();
  std::vector<Row> tried;
  for (const auto& load : workspace.live.loads()) {
    Row& row = tried.emplace_back(load_row(load.first, load.second));
    row.erase(row.begin() + 3, row.end() - 1);
  }
  text_table("tried", tried);
}

}  // namespace

void draw_live_controls(Workspace& workspace) {
  wrapped_text(find_scene(workspace.state.scene).summary);
  ImGui::Spacing();
  find_scene(workspace.state.scene).kind == SceneKind::encoding ? draw_encoding(workspace)
                                                                : draw_streaming(workspace);
}

void draw_live_picture(Workspace& workspace, Area view) {
  const State& state = workspace.state;
  const gl::Texture* picture = workspace.live.picture();
  if (!picture) return;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddImage(to_imgui(*picture), to_imgui(view.corner), to_imgui(view.corner + view.size));
  EncodingScene* scene = workspace.live.encoding();
  const auto name_of = [&](const Compressor& compressor) {
    return compressor.spec().name() + (!draws_in_hdr(state.scene)  ? ""
                                       : is_hdr(compressor.spec()) ? ", HDR"
                                                                   : ", clipped to 8 bits");
  };
  const StreamingScene* streaming = workspace.live.streaming();
  plate(list, view.corner + em(0.5F), {0, 0},
        scene ? name_of(scene->compressor())
              : std::string(stream_format_names[static_cast<int>(streaming->reel().format())]));
  if (scene && scene->beside() && state.live_view != LiveView::wipe) {
    const glm::vec2 middle = view.corner + glm::vec2(view.size.x / 2, 0);
    list.AddRectFilled(to_imgui(middle - glm::vec2(1, 0)), to_imgui(middle + glm::vec2(1, view.size.y)),
                       IM_COL32_BLACK);
    plate(list, middle + em(0.5F), {0, 0}, name_of(*scene->beside()));
  }
  if (state.live_view == LiveView::alone) return;
  const std::optional<double> psnr = workspace.live.frame_psnr();
  plate(list, view.corner + glm::vec2(view.size.x - em(0.5F), em(0.5F)), {1, 0},
        !psnr ? "preparing the uncompressed frame"
              : fmt::format("{}; the frame is {}",
                            state.live_view == LiveView::wipe ? "uncompressed" : "against uncompressed",
                            std::isinf(*psnr) ? "exact" : fmt::format("at {:.1f} dB", *psnr)));
}

}  // namespace wavetex::app
