#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "app/commands/inputs.hpp"
#include "app/commands/lighting_arguments.hpp"
#include "app/output/messages.hpp"
#include "app/study/fill_rates.hpp"
#include "app/study/trial.hpp"

namespace wavetex::app {
namespace {

void append_frame_figures(Row& row, const TimedCandidate& timed, Extent frame) {
  row.push_back(decimal(
      "frame_ms", "Frame ms",
      timed.rate ? std::optional(static_cast<double>(frame.area()) / timed.rate->megapixels_per_second / 1000)
                 : std::nullopt,
      2));
  row.push_back(timed.cache ? size_in_bytes("cache_bytes", "Of it, cache", timed.cache->bytes)
                            : Field{"cache_bytes"});
  row.push_back(timed.cache ? decimal("tiles_per_frame", "Tiles a frame", timed.cache->tiles_per_frame, 1)
                            : Field{"tiles_per_frame"});
}

}  // namespace

ExitStatus bench_fill_rate_command(const Arguments& arguments) {
  const std::vector<Subject> subjects = open_subjects(arguments);
  Offscreen gpu(arguments.device);
  Results results{.device = gpu.device.name()};
  ExitStatus status = ExitStatus::done;
  bool emulated = false;
  std::set<std::string> shortfalls;
  for (const Subject& subject : subjects) {
    const Camera camera = camera_for(arguments, subject);
    // The formats that suit a material's colour can hold its other maps too.
    const int colour = subject.materials.empty() ? -1 : subject.materials[0][Input::base_colour].image;
    const SourceImage& first = *subject.images[camera.image_alone ? camera.image : std::max(colour, 0)];
    std::vector<std::optional<Spec>> specs(arguments.specs.begin(), arguments.specs.end());
    if (specs.empty() && first.stored) specs.emplace_back();
    const std::string scene = scene_for(arguments, subject, "flat");
    warn_of_idle_lighting(arguments, subject, scene);
    if (find_scene(scene).cast == Cast::pictures) {
      // All formats would take minutes on so many textures.
      if (specs.empty()) specs.emplace_back(default_side_specs()[0]);
      const auto is_rival = [](const std::optional<Spec>& spec) {
        return spec && spec->name() == corridor_rival_spec().name();
      };
      if (std::ranges::none_of(specs, is_rival)) specs.emplace_back(corridor_rival_spec());
    }
    if (specs.empty()) {
      for (const Spec& spec : specs_to_try(first, arguments)) specs.emplace_back(spec);
    }
    // Without mips, a far wall would ask a cache for all of its finest level.
    const bool needs_mips =
        arguments.decoding.when == Decode::cache || find_scene(scene).cast == Cast::pictures;
    const Filtering filtering = needs_mips ? Filtering::trilinear : Filtering::bilinear;
    const auto candidate_for = [&](const std::optional<Spec>& spec) {
      return Candidate{(spec ? *spec : first.stored->spec).text(), [&, spec] {
                         Samplers samplers = upload_subject(gpu.device, subject, spec, arguments, filtering);
                         if (const std::string fallback = filtering_shortfall(samplers); !fallback.empty())
                           shortfalls.insert(fallback);
                         return samplers;
                       }};
    };
    std::vector<Candidate> candidates(specs.size());
    std::ranges::transform(specs, candidates.begin(), candidate_for);

    constexpr int rounds = 15;
    const Extent frame = arguments.size.value_or(FillRateMeter::standard_frame);
    FillRateMeter meter(gpu.device, scene, subject, frame, nullptr, camera);
    const auto timed =
        time_candidates(meter, candidates, candidate_for(baseline_spec()), rounds, print_error);
    shortfalls.insert(meter.shortfalls().begin(), meter.shortfalls().end());
    for (std::size_t i = 0; i < timed.size(); ++i) {
      const std::optional<std::size_t> bytes = timed[i].gpu_bytes;
      Row row{{"input", "Input", subject.name},
              {"format", "Format", candidates[i].name},
              {"scene", "Scene", scene},
              bytes ? size_in_bytes("gpu_bytes", "GPU memory", *bytes) : Field{"gpu_bytes", "GPU memory"}};
      append_fill_rate(row, timed[i].rate);
      append_frame_figures(row, timed[i], frame);
      results.rows.push_back(std::move(row));
      emulated = emulated || (timed[i].rate && timed[i].rate->emulated);
      if (timed[i].cache && !timed[i].cache->shortfall.empty())
        shortfalls.insert(candidates[i].name + ": " + timed[i].cache->shortfall);
      if (!bytes) status = ExitStatus::failed;
    }
  }
  for (const std::string& shortfall : shortfalls) print_warning(shortfall);
  results.caveats = speed_caveats(gpu.device, emulated);
  print_results(results, arguments.style());
  return status;
}

}  // namespace wavetex::app
