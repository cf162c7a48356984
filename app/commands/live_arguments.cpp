#include "app/commands/live_arguments.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "app/output/messages.hpp"
#include "codecs/core/fail.hpp"

namespace wavetex::app {

EncodingSettings encoding_settings(const Arguments& arguments, const Spec& spec) {
  if (!is_uncompressed(spec)) require_realtime(spec);
  return {spec, arguments.route.value_or(EncodeRoute::compute), arguments.interval, arguments.show_blocks};
}

EncodingSettings scene_settings(const Arguments& arguments) {
  const bool hdr = draws_in_hdr(arguments.scene);
  const std::vector<Spec>& specs = arguments.specs;
  const std::size_t most = hdr ? 2 : 1;
  if (specs.size() > most)
    print_warning(fmt::format("the scene '{}' shows {}, so the rest are left out", arguments.scene,
                              hdr ? "two formats" : "one format"));
  const Spec fallback =
      hdr && arguments.route != EncodeRoute::fragment ? default_dynamic_hdr_spec() : default_dynamic_spec();
  for (std::size_t i = 0; i < std::min(most, specs.size()); ++i)
    require_suits_scene(specs[i], arguments.scene);
  EncodingSettings settings = encoding_settings(arguments, specs.empty() ? fallback : specs[0]);
  if (hdr && specs.size() > 1) settings.beside = specs[1];
  return settings;
}

bool is_supercompressed(const Spec& spec) { return format_of(spec).plan_unpack != nullptr; }

std::optional<StreamFormat> stream_format_of(const Spec& spec) {
  if (is_supercompressed(spec))
    return keeps_blocks(spec) ? StreamFormat::gst_exact_gpu : StreamFormat::gst_gpu;
  if (spec == Spec()) return StreamFormat::raw;
  return spec.name() == baseline_spec().name() ? std::optional(StreamFormat::bc1) : std::nullopt;
}

StreamFormat stream_format(const Arguments& arguments) {
  if (arguments.stream) return *arguments.stream;
  const Spec spec = arguments.specs.empty() ? default_streamed_spec() : arguments.specs[0];
  if (const std::optional<StreamFormat> format = stream_format_of(spec)) return *format;
  fail(ErrorKind::usage, "this scene streams rgba8, bc1 or gst, not {}; --stream also offers jpeg and png",
       spec.name());
}

Spec gst_spec(const Arguments& arguments) {
  const auto found = std::ranges::find_if(
      arguments.specs, [](const Spec& spec) { return stream_format_of(spec) == StreamFormat::gst_gpu; });
  if (found == arguments.specs.end()) return default_streamed_spec();
  if (driver_format(sampled_spec(*found), {}) == 0)
    fail(ErrorKind::usage, "{} cannot be streamed, since desktop drivers have no {}", found->text(),
         sampled_spec(*found).name());
  return *found;
}

std::shared_ptr<const Reel> make_reel(const Footage& footage, StreamFormat format, const Arguments& arguments,
                                      bool warn) {
  ProgressBar progress(1);
  EncodeOptions options{.on_progress = [&progress](double done) { progress.report(0, done); }};
  if (warn) options.on_warning = print_warning;
  return std::make_shared<Reel>(footage, format, gst_spec(arguments), options);
}

void print_notice(const BlockEncoder* encoder) {
  if (encoder && !encoder->notice().empty()) print_warning(encoder->notice());
}

}  // namespace wavetex::app
