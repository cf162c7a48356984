#include "app/commands/inputs.hpp"
#include "app/offscreen.hpp"
#include "app/output/messages.hpp"

namespace wavetex::app {

ExitStatus render_command(const Arguments& arguments) {
  require_png(arguments.output);
  refuse_overwriting_input(arguments.output, arguments);
  const std::vector<Subject> subjects = open_subjects(arguments);
  const Subject& subject = subjects[0];
  if (subjects.size() > 1) print_warning("the scene shows the first file alone");
  const std::string scene = scene_for(arguments, subject, "tunnel");
  const std::optional<Spec> spec = arguments.specs.empty() ? std::nullopt : std::optional(arguments.specs[0]);

  Offscreen gpu;
  const gl::RenderTarget target(
      arguments.size.value_or(scene == "flat" ? subject.images[0]->image.size() : Extent{1280, 720}));
  const Samplers samplers = upload_subject(gpu.device, subject, spec, arguments, Filtering::trilinear);
  if (samplers[0]->stand_in())
    print_warning(gpu.device.name() + " cannot sample this format, so its decoded picture is drawn");
  make_scene(scene, gpu.device, subject)->draw(samplers, {.time = arguments.time}, target);
  save_png(arguments.output, target.colour().read());
  return ExitStatus::done;
}

}  // namespace wavetex::app
