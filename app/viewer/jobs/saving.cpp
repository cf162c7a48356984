#include "app/viewer/jobs/saving.hpp"

#include <utility>

#include "app/exporting/export_texture.hpp"
#include "app/study/packing/saving.hpp"
#include "app/viewer/material_operations.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {

namespace {

std::string obstacle_on(const Workspace& workspace, int index) {
  const Side& side = workspace.sides[index];
  if (const SideSettings& settings = workspace.state.sides[index]; settings.packing && !settings.plan)
    return "Nothing to save yet: the maps are still being surveyed.";
  if (side.is_finished() ? side.encoding()->subject == workspace.document.subject() : side.worker().busy())
    return "";
  return fmt::format("Nothing to save: side {}'s encoding {}.", side_letter(index),
                     !side.is_stopped()                ? "has not finished"
                     : side.worker().failure().empty() ? "was cancelled"
                                                       : "failed");
}

void save(Workspace& workspace, PendingSave pending) {
  if (std::string obstacle = obstacle_to_saving(workspace); !obstacle.empty())
    return workspace.state.notices.error(std::move(obstacle));
  workspace.pending_save = std::move(pending);
  resume_saving(workspace);
  if (workspace.pending_save) workspace.state.notices.confirm("Saving as soon as the encoding is finished");
}

void start_saving_all(Workspace& workspace, const std::shared_ptr<const Encoding>& encoding,
                      const std::filesystem::path& folder) {
  const bool to_srgb = workspace.document.opened().overrides.to_srgb;
  workspace.errands.start("Saving", [encoding, folder, to_srgb](const Worker::Link& link) {
    const SavedPack saved = save_pack(*encoding->subject, encoding->textures, folder, to_srgb);
    link.deliver([encoding, saved](State& state) {
      for (const std::string& warning : saved.warnings) state.notices.warn(warning);
      state.notices.confirm(fmt::format("Saved the maps, {} on the GPU, with {}",
                                        byte_count_text(static_cast<double>(encoding->gpu_bytes)),
                                        to_utf8(saved.manifest)));
    });
  });
}

}  // namespace

std::string obstacle_to_saving(const Workspace& workspace) {
  if (workspace.pending_save) return "The last Save is still waiting for its texture.";
  return obstacle_on(workspace, workspace.state.active);
}

void save_active_texture(Workspace& workspace, const std::filesystem::path& path) {
  save(workspace, {path, workspace.state.active, workspace.state.camera.image});
}

std::string obstacle_to_saving_all(const Workspace& workspace) {
  const std::shared_ptr<const PackPlan>& plan = workspace.state.sides[workspace.state.active].plan;
  if (plan && plan->setting.target.kind == Target::Kind::memory && !plan->allocation.meets_target)
    return "The budget cannot be met. " + shortfall_of(*plan) + ".";
  return obstacle_to_saving(workspace);
}

void save_all_maps(Workspace& workspace, const std::filesystem::path& folder) {
  save(workspace, {folder, workspace.state.active, std::nullopt});
}

std::string obstacle_to_exporting(const Workspace& workspace) {
  const Side& side = workspace.sides[workspace.state.active];
  if (!side.is_finished()) return "Nothing to export yet: the side's encoding has not finished.";
  const Spec& spec =
      side.encoding()->textures[chosen_image(workspace.state, *side.encoding()->subject)]->spec;
  return format_of(sampled_spec(spec)).plan
             ? ""
             : spec.name() + " needs no shader, since the GPU samples it; Ctrl+S saves it for an engine.";
}

void export_active_texture(Workspace& workspace, const std::filesystem::path& folder) {
  const Side& side = workspace.active_side();
  const int image = chosen_image(workspace.state, *side.encoding()->subject);
  const std::shared_ptr<const Texture> texture = side.encoding()->textures[image];
  const State& state = workspace.state;
  // The view's own filter and wrap serve its zoom and its scene.
  const SamplerOptions options{
      state.filtering,         stored_wrap(texture->spec), 0, side.options().reconstruction,
      side.options().decoding, state.linear_light};
  workspace.errands.start("Exporting", [texture, options, folder, language = state.export_language,
                                        name = from_utf8(side.encoding()->subject->images[image]->name)](
                                           const Worker::Link& link) {
    const std::filesystem::path description = export_texture(*texture, options, language, name, folder);
    link.deliver([description](State& later) {
      later.notices.confirm("Exported; " + to_utf8(description) + " says what to bind");
    });
  });
}

void save_demo_chart(Workspace& workspace, const std::filesystem::path& path) {
  constexpr int width = 1920;
  constexpr int text_height = 26;
  workspace.errands.start(
      "Saving",
      [path, chart = workspace.demo.chart(workspace.device, width, text_height)](const Worker::Link& link) {
        save_png(path, chart);
        link.deliver([path](State& state) { state.notices.confirm("Saved " + to_utf8(path)); });
      });
}

void resume_saving(Workspace& workspace) {
  if (!workspace.pending_save) return;
  const PendingSave save = *workspace.pending_save;
  const Side& side = workspace.sides[save.side];
  if (!side.is_finished() && side.worker().busy()) return;
  workspace.pending_save.reset();
  if (!side.is_finished()) return workspace.state.notices.error(obstacle_on(workspace, save.side));
  if (!save.image) return start_saving_all(workspace, side.encoding(), save.path);
  const Encoding& encoding = *side.encoding();
  // The sky has all faces of a cube map encoded. Any other scene has one.
  const bool is_cube = encoding.subject->faces == cube_faces && encoding.textures.size() == cube_faces;
  const auto textures = is_cube ? encoding.textures : std::vector{encoding.textures.at(*save.image)};
  const int left_out = has_maps(*encoding.subject) ? 0
                                                   : encoding.subject->faces * encoding.subject->layers -
                                                         static_cast<int>(textures.size());
  workspace.errands.start("Saving", [path = save.path, textures, left_out](const Worker::Link& link) {
    const SaveOptions options{.on_warning = [&](const std::string& message) {
      link.deliver([text = to_utf8(path) + ": " + message](State& state) { state.notices.warn(text); });
    }};
    const Container* container = container_named(extension_of(path));
    TextureSet set{.faces = static_cast<int>(textures.size())};
    for (const auto& texture : textures)
      set.images.push_back(container && !container->holds_mips ? some_levels(*texture, 0, 1) : *texture);
    save_textures(path, set, options);
    if (left_out > 0)
      options.on_warning(fmt::format(
          "only what is shown was saved; `wavetex encode` keeps the file's other {} faces and layers too",
          left_out));
    link.deliver([text = fmt::format("Saved {} as {}", textures[0]->spec.text(), to_utf8(path))](
                     State& state) { state.notices.confirm(text); });
  });
}

}  // namespace wavetex::app
