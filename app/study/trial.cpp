#include "app/study/trial.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <string_view>
#include <utility>

#include "app/study/full_size.hpp"
#include "codecs/containers/wtx.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/stopwatch.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/description.hpp"
#include "codecs/image/hdr_range.hpp"

namespace wavetex::app {
namespace {

/// The sizes are the texture's own, and the rates are of the source's texels.
Trial measure_at_full_size(ImageView source, const Texture& texture, std::optional<double> encode_seconds,
                           const EncodeOptions& described) {
  const Texture plain = at_full_size(texture, source.size());
  Trial trial = measure_trial(source, plain, decode(plain), encode_seconds, described);
  trial.spec = texture.spec;
  trial.file_bytes = wtx::file_bytes(texture);
  trial.gpu_bytes = gpu_bytes(texture);
  trial.bpp = bits_per_texel(texture.levels[0].size(), source.size());
  trial.mean_bpp *= static_cast<double>(stored_bytes(texture)) / static_cast<double>(stored_bytes(plain));
  trial.loses_alpha = trial.fidelity.alpha_psnr && texture.description.alpha == Alpha::none;
  return trial;
}

/// The figures of clipped pictures would pass for those of the whole range, so they are left out.
void append_hdr_quality(Row& row, const Trial& trial) {
  const auto stops = [](std::string key, std::string heading, std::optional<double> error) {
    Field field = decimal(std::move(key), std::move(heading), error, 4);
    if (error == 0) field.text = "exact";
    return field;
  };
  row.push_back(stops("log_error", "Log error", trial.log_error()));
  if (trial.loses_alpha) row.back().text.insert(0, "alpha lost, ");
  if (trial.fidelity.alpha_psnr)
    row.push_back(decimal("alpha_psnr", "Alpha dB", trial.fidelity.alpha_psnr, 2));
  if (trial.has_mips()) row.push_back(stops("mips_log_error", "Mips log error", trial.on_screen().log_error));
}

void append_quality(Row& row, const Trial& trial) {
  const Fidelity& fidelity = trial.fidelity;
  row.push_back(decimal("psnr", "PSNR dB", fidelity.psnr, 2));
  if (trial.levels[0].flip) row.push_back(decimal("flip", "FLIP", trial.levels[0].flip, 4));
  row.push_back(decimal("ssim", "SSIM", fidelity.ssim, 4));
  std::string& colour_psnr = std::ranges::find(row, "psnr", &Field::key)->text;
  if (trial.loses_alpha) colour_psnr.insert(0, "alpha lost, ");
  if (trial.blackens_holes()) colour_psnr.insert(0, "holes black, ");
  if (fidelity.psnr_with_alpha)
    row.push_back(decimal("psnr_with_alpha", "With alpha dB", fidelity.psnr_with_alpha, 2));
  if (fidelity.alpha_psnr) row.push_back(decimal("alpha_psnr", "Alpha dB", fidelity.alpha_psnr, 2));
  if (fidelity.angular_error) row.push_back(decimal("angular_error", "Angle deg", fidelity.angular_error, 2));
  if (trial.has_mips()) {
    const LevelQuality on_screen = trial.on_screen();
    row.push_back(decimal("mips_psnr", "Mips dB", on_screen.psnr, 2));
    if (fidelity.psnr_with_alpha)
      row.push_back(decimal("mips_psnr_with_alpha", "Mips with alpha", on_screen.overall_psnr, 2));
    if (on_screen.flip) row.push_back(decimal("mips_flip", "Mips FLIP", on_screen.flip, 4));
  }
}

}  // namespace

bool Trial::blackens_holes() const {
  return description.alpha == Alpha::cutout && format_of(sampled_spec(spec)).holds_cutout &&
         fidelity.alpha_psnr && !loses_alpha;
}

std::size_t texel_count(Extent size, int levels) {
  std::size_t count = 0;
  for (int level = 0; level < levels; ++level) count += level_extent(size, level).area();
  return count;
}

std::size_t stored_bytes(const Texture& texture) {
  std::size_t bytes = 0;
  for (const Bytes& level : texture.levels) bytes += level.size();
  return bytes;
}

Trial measure_trial(ImageView source, const Texture& texture, ImageView decoded,
                    std::optional<double> encode_seconds, const EncodeOptions& described) {
  if (!lines_up_with(texture, source.size()))
    return measure_at_full_size(source, texture, encode_seconds, described);
  const std::optional<Image> linear = decodes_to_other_space(texture, described)
                                          ? std::optional(decode_like(described, texture))
                                          : std::nullopt;
  if (linear) decoded = *linear;
  const Channels channels = format_of(texture.spec).channels;
  Description description = described.description.role ? described.description : texture.description;
  if (description.alpha == Alpha::none) description.alpha.reset();
  description = settled(description, source, texture.colour_space);
  const Visibility visibility = visibility_in(source, texture, decoded, described.description);
  Trial trial{.spec = texture.spec,
              .size = texture.size,
              .file_bytes = wtx::file_bytes(texture),
              .gpu_bytes = gpu_bytes(texture),
              .bpp = bits_per_texel(texture.levels[0].size(), texture.size),
              .fidelity = measure_fidelity(source, decoded, channels, description, visibility),
              .encode_seconds = encode_seconds,
              .description = description};
  if (!described.deep_levels.empty())
    measure_deep_psnr(trial.fidelity, described.deep_levels[0], decode_deep_like(described, texture),
                      channels, description, visibility);
  trial.loses_alpha = trial.fidelity.alpha_psnr && channels != Channels::rgba && !has_alpha(decoded);
  trial.levels = measure_mips(source, texture, description, described);
  trial.levels.insert(trial.levels.begin(), {trial.fidelity.psnr, trial.fidelity.overall_psnr()});
  const std::vector<double> log_errors = measure_log_errors(source, texture, described);
  for (std::size_t level = 0; level < log_errors.size(); ++level)
    trial.levels[level].log_error = log_errors[level];
  trial.mean_bpp = 8 * static_cast<double>(stored_bytes(texture)) /
                   static_cast<double>(texel_count(texture.size, static_cast<int>(texture.levels.size())));
  return trial;
}

void add_flip(Trial& trial, ImageView source, const Texture& texture, const EncodeOptions& described) {
  if (trial.log_error()) return;
  if (!lines_up_with(texture, source.size()))
    return add_flip(trial, source, at_full_size(texture, source.size()), described);
  const std::vector<double> flips = measure_flips(source, texture, trial.description, described);
  for (std::size_t level = 0; level < flips.size(); ++level) trial.levels[level].flip = flips[level];
}

Outcome try_format(ImageView source, const Spec& spec, const EncodeOptions& options) {
  const Stopwatch watch;
  auto texture = std::make_shared<Texture>(encode(source, spec, options));
  const double seconds = watch.seconds();
  return {measure_trial(source, *texture, decode(*texture), seconds, options), texture};
}

Trial combined(std::span<const Trial> parts) {
  Trial total = parts.front();
  if (parts.size() == 1) return total;
  // Absent if no part has the figure. Otherwise one that lacks it has no such error.
  const auto mean = [parts](const auto& figure_of) {
    std::optional<double> sum;
    for (const Trial& part : parts) {
      if (const std::optional<double> figure = figure_of(part))
        sum = sum.value_or(0) + *figure / static_cast<double>(parts.size());
    }
    return sum;
  };
  const auto mean_psnr = [&](const auto& psnr_of) {
    const std::optional<double> error = mean([&](const Trial& part) {
      const std::optional<double> decibels = std::invoke(psnr_of, part.fidelity);
      return decibels ? std::optional(square(255.0) * std::pow(10, -*decibels / 10)) : std::nullopt;
    });
    return error ? std::optional(psnr_from_mse(*error)) : std::nullopt;
  };
  total.bpp = mean([](const Trial& part) { return part.bpp; }).value_or(0);
  total.fidelity = {.psnr = mean_psnr(&Fidelity::psnr).value_or(0),
                    .ssim = mean([](const Trial& part) { return part.fidelity.ssim; }).value_or(0),
                    .alpha_psnr = mean_psnr(&Fidelity::alpha_psnr),
                    .angular_error = mean([](const Trial& part) { return part.fidelity.angular_error; })};
  if (total.fidelity.alpha_psnr) total.fidelity.psnr_with_alpha = mean_psnr(&Fidelity::overall_psnr);
  total.mean_bpp = mean([](const Trial& part) { return part.mean_bpp; }).value_or(0);
  for (std::size_t level = 0; level < total.levels.size(); ++level) {
    std::vector<LevelQuality> of_parts;
    for (const Trial& part : parts) of_parts.push_back(part.levels.at(level));
    total.levels[level] = mean_quality(of_parts);
  }
  for (const Trial& part : parts.subspan(1)) {
    total.file_bytes += part.file_bytes;
    total.gpu_bytes += part.gpu_bytes;
    total.loses_alpha = total.loses_alpha || part.loses_alpha;
    if (total.encode_seconds) *total.encode_seconds += part.encode_seconds.value_or(0);
  }
  return total;
}

Outcome stored_outcome(const SourceImage& source) {
  Trial trial =
      measure_trial(source.image, *source.stored, decode_as_level(*source.stored, source.image.size()),
                    std::nullopt, source.described());
  trial.file_bytes = source.file_bytes;
  return {trial, source.stored};
}

std::vector<Spec> suitable_specs(ImageView image, const EncodeOptions& described) {
  std::vector<Spec> specs;
  for (const Format& format : formats()) {
    const Spec spec(format.name);
    if (is_hdr(described.hdr_levels.empty() ? spec : preferring_hdr(spec)) == described.hdr_levels.empty())
      continue;
    if (!described.hdr_levels.empty()) {
      if (format.encode) specs.push_back(preferring_hdr(spec));
      continue;
    }
    if ((format.channels == Channels::grey && !is_grey(image)) ||
        (format.channels == Channels::rg && described.description.role != Role::normal &&
         !is_normal_map(image)) ||
        (format.exact && format.source_bits > 8 && described.deep_levels.empty()))
      continue;
    if (!format.holds_size || format.holds_size(spec, image.size())) specs.push_back(spec);
  }
  return specs;
}

std::vector<Spec> curve_specs(const std::vector<Spec>& tried) {
  std::vector<Spec> specs;
  std::vector<std::string> curves;
  for (const Spec& spec : tried) {
    const Format& format = format_of(spec);
    if (std::find(curves.begin(), curves.end(), curve_name(spec)) != curves.end()) continue;
    curves.push_back(curve_name(spec));
    if (keeps_blocks(spec)) continue;
    for (const std::string_view value : format.sweep.values) {
      const bool known = spec.value(format.sweep.key) == value &&
                         (!rate_control_of(spec) || rate_control_of(spec)->name == format.sweep.key);
      if (!known) specs.push_back(spec.with(format.sweep.key, value));
    }
  }
  return specs;
}

std::string curve_name(const Spec& spec) {
  const Format& format = format_of(spec);
  std::string name = spec.name();
  for (const Parameter& parameter : format.parameters) {
    if (parameter.kind == Parameter::Kind::rate_control || parameter.name == format.sweep.key ||
        !spec.given(parameter.name) || (parameter.name == mips_parameter().name && shares_mips(spec)))
      continue;
    name += " " + spec.value(parameter.name);
  }
  return name;
}

Row trial_row(const std::string& input, const Trial& trial) {
  Row row{{"input", "Input", input},
          {"format", "Format", trial.spec.text()},
          {"role", input.empty() ? "" : "Role",
           std::string(role_names[static_cast<std::size_t>(trial.description.role.value_or(Role::colour))])},
          whole("width", "", trial.size.width),
          whole("height", "", trial.size.height),
          size_in_bytes("file_bytes", "File", trial.file_bytes),
          size_in_bytes("gpu_bytes", "GPU memory", trial.gpu_bytes),
          decimal("bpp", "bpp", trial.bpp, 2)};
  trial.log_error() ? append_hdr_quality(row, trial) : append_quality(row, trial);
  row.push_back(decimal("encode_seconds", "Encode ms", trial.encode_seconds, 1, 1000));
  return row;
}

void mark_as_shared(Row& row, const std::string& other) {
  for (Field& field : row) {
    if (field.key.ends_with("_bytes")) field = {field.key, field.heading, std::int64_t{0}, "shared"};
  }
  row.push_back({"same_as", "", other});
}

void append_fill_rate(Row& row, const std::optional<FillRate>& rate) {
  row.push_back(decimal("megapixels_per_second", "Mpixel/s",
                        rate ? std::optional(rate->megapixels_per_second) : std::nullopt, 1));
  if (rate && rate->emulated) row.back().text = "emulated " + row.back().text;
  row.push_back(decimal("ratio_to_bc1", "% of BC1", rate ? rate->ratio_to_bc1 : std::nullopt, 0, 100));
  row.push_back(decimal("spread", "Spread %", rate ? std::optional(rate->spread) : std::nullopt, 0, 100));
  if (rate && !rate->is_steady()) row.back().text = "unsteady " + row.back().text;
  row.push_back(rate ? whole("fetches", "Fetches", rate->fetches) : Field{"fetches", "Fetches"});
}

}  // namespace wavetex::app
