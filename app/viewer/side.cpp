#include "app/viewer/side.hpp"

#include "app/study/plot.hpp"
#include "codecs/containers/wtx.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/stopwatch.hpp"

namespace wavetex::app {
namespace {

std::shared_ptr<const Encoding> encode_subject(const std::shared_ptr<const Subject>& subject,
                                               const std::optional<Spec>& spec, bool warn,
                                               const Worker::Link& link) {
  auto encoding = std::make_shared<Encoding>(Encoding{subject, spec});
  for (const auto& source : subject->images) {
    EncodeOptions options = link.encode_options(*source);
    options.mips = true;
    if (!warn) options.on_warning = nullptr;
    const Stopwatch watch;
    encoding->textures.push_back(!spec && source->stored ? source->stored : about(source->name, [&] {
      return std::make_shared<const Texture>(encode(source->image, spec.value_or(Spec()), options));
    }));
    encoding->seconds.push_back(watch.seconds());
  }
  return encoding;
}

LevelZeroSize level_zero_size(const Texture& texture, std::optional<std::size_t> opened_file_bytes) {
  const Texture first{texture.spec, texture.size, texture.colour_space, {texture.levels[0]}};
  if (!opened_file_bytes) return {gpu_bytes(first), wtx::file_bytes(first)};
  return {gpu_bytes(first), texture.levels.size() == 1 ? opened_file_bytes : std::nullopt};
}

std::shared_ptr<const Findings> measure(const Encoding& encoding, int level, const Worker::Link& link) {
  auto findings = std::make_shared<Findings>();
  for (std::size_t i = 0; i < encoding.textures.size(); ++i) {
    const Texture& texture = *encoding.textures[i];
    const SourceImage& source = *encoding.subject->images[i];
    const Format& format = format_of(texture.spec);
    link.throw_if_cancelled();
    Image decoded = decode(texture);
    link.throw_if_cancelled();
    findings->trials.push_back(measure_trial(
        source.image, texture, decoded, encoding.asked ? std::optional(encoding.seconds[i]) : std::nullopt));
    if (!encoding.asked) findings->trials.back().file_bytes = source.file_bytes;
    findings->level_zero.push_back(
        level_zero_size(texture, encoding.asked ? std::nullopt : std::optional(source.file_bytes)));
    link.throw_if_cancelled();
    Inspection& inspection =
        findings->inspections.emplace_back(format.inspect ? format.inspect(texture) : Inspection{});
    constexpr Extent cell{8, 8};
    inspection.pictures.push_back(
        heat_map("Error", error_map(source.image, decoded, cell, format.channels), cell, 12, "levels RMS"));
    if (i > 0) continue;
    findings->worst_region = worst_region(source.image, decoded, format.channels);
    findings->decoded = level == 0
                            ? std::move(decoded)
                            : decode(texture, std::min(level, static_cast<int>(texture.levels.size()) - 1));
  }
  return findings;
}

}  // namespace

bool lacks_original(const SourceImage& source) {
  return source.stored && !source.has_original && source.stored->spec.name() != "rgba8" &&
         source.stored->spec.name() != "lossless";
}

void Side::show(gl::Device& device, const Request& request, std::shared_ptr<const Encoding> encoding,
                std::vector<PreparedTexture> textures) {
  Samplers samplers;
  for (PreparedTexture& texture : textures)
    samplers.push_back(about(request.subject->name, [&] { return upload(device, std::move(texture)); }));
  if (encoding != encoding_ || request.options.first_level != shown_.options.first_level) findings_ = nullptr;
  samplers_ = std::move(samplers);
  encoding_ = std::move(encoding);
  shown_ = request;
  ++generation_;
}

void Side::follow(gl::Device& device, UploadContext& uploads, const std::shared_ptr<const Subject>& subject,
                  const SideSettings& settings, SamplerOptions options) {
  options.first_level += settings.dropped_levels;
  options.reconstruction = settings.reconstruction;
  options.decode_on_load = settings.decode_on_load;
  const Request request{
      subject, settings.as_stored && subject->images[0]->stored ? std::nullopt : std::optional(settings.spec),
      options};
  if (!std::exchange(retry_, false) && request == request_) return;
  const bool reusable = encoding_ && encoding_->subject == subject && encoding_->asked == request.spec;
  const bool still_measured = reusable && findings_ && shown_.options.first_level == options.first_level;
  request_ = request;

  const auto old = reusable ? encoding_ : nullptr;
  const auto job = [this, &device, &uploads, request, still_measured, old](const Worker::Link& link) {
    const auto encoding = old ? old : encode_subject(request.subject, request.spec, measured_, link);
    std::vector<PreparedTexture> prepared;
    for (const auto& texture : encoding->textures)
      prepared.push_back(prepare(*texture, request.options, device.capabilities()));
    uploads.run([&] {
      link.throw_if_cancelled();
      std::vector<PreparedTexture> sent = std::move(prepared);
      for (PreparedTexture& texture : sent) about(request.subject->name, [&] { send(texture); });
      glFinish();
      link.deliver([this, &device, request, encoding, sent = std::move(sent)](State&) mutable {
        show(device, request, encoding, std::move(sent));
      });
    });
    if (!measured_ || still_measured) return;
    link.deliver([this, encoding, findings = measure(*encoding, request.options.first_level, link)](State&) {
      if (encoding == encoding_) findings_ = findings;
      ++generation_;
    });
  };
  worker_.start(reusable ? "Uploading" : "Encoding " + settings.spec.name(), job);
}

bool Side::is_current() const {
  return encoding_ && shown_.subject == request_.subject && shown_.spec == request_.spec;
}

bool Side::is_stopped() const {
  return request_.subject && !worker_.busy() && (shown_ != request_ || (measured_ && !findings_));
}

bool Side::shows_old_picture() const {
  return encoding_ && shown_ != request_ &&
         (!worker_.busy() || shown_.subject->name != request_.subject->name);
}

bool Side::is_unmeasurable() const {
  return encoding_ && !encoding_->asked && lacks_original(*encoding_->subject->images[0]);
}

int Side::level_shown(int mip) const {
  return encoding_ ? std::min(mip, static_cast<int>(encoding_->textures[0]->levels.size()) - 1) : mip;
}

std::size_t Side::gpu_bytes() const {
  std::size_t total = 0;
  for (const auto& sampler : samplers_) total += sampler->gpu_bytes();
  return total;
}

std::string Side::title() const {
  if (!encoding_) return "";
  const Spec& spec = encoding_->textures[0]->spec;
  if (!encoding_->asked) return spec.text() + " (file)";
  return spec != Spec()                                   ? spec.text()
         : lacks_original(*encoding_->subject->images[0]) ? "decoded file"
                                                          : "original";
}

}  // namespace wavetex::app
