// Every map is surveyed, and then they are encoded a few at a time. Before each wave the budget is shared out
// again among the maps that are left, so that bytes which a finished map did not use go to the others.

#include "app/study/packing/packer.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "app/study/packing/storing.hpp"
#include "app/study/packing/weights.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

/// The most maps in memory. Each encoder has parallel loops of its own, which fill any further cores.
constexpr std::size_t wave_size = 4;
/// Of a map's time.
constexpr double survey_share = 0.15;
/// Below this share of the budget, maps that could use more are encoded again.
constexpr double least_used_share = 0.97;
constexpr int most_top_ups = 3;

class Packer {
 public:
  Packer(int count, const PackIo& io, Target target, SurveyOptions options)
      : io_(io), target_(target), options_(std::move(options)), curves_(count), allowed_(count) {
    options_.flip = target.kind == Target::Kind::flip;
    packing_.maps.resize(count);
  }

  [[nodiscard]] Packing run(std::span<const Material> materials) && {
    std::vector<int> maps = survey();
    weigh_by_use(curves_, materials);
    const Allocation first = share(maps, target_);
    packing_.least_bytes = first.least_bytes;
    if (is_budget() && !first.meets_target) return std::move(packing_);

    std::vector<std::pair<std::size_t, int>> by_size;
    for (std::size_t i = 0; i < maps.size(); ++i) {
      packing_.maps[maps[i]].stored_as = maps[first.stored_as[i]];
      if (first.stored_as[i] == static_cast<int>(i))
        by_size.emplace_back(first.choices[i].gpu_bytes, maps[i]);
    }
    // The largest come last, since they can best use what the others leave.
    std::ranges::sort(by_size);
    maps.clear();
    for (const auto& entry : by_size) maps.push_back(entry.second);
    encode(maps);
    for (int round = 0; round < most_top_ups && is_budget() && top_up(maps); ++round) {
    }
    sum_up(maps);
    return std::move(packing_);
  }

 private:
  [[nodiscard]] bool is_budget() const { return target_.kind == Target::Kind::memory; }

  void report(int map, double done) const {
    if (io_.on_progress) io_.on_progress(map, done);
  }

  /// An Error marks the map as failed.
  template <class Work>
  void with_map(int map, bool is_first_time, const Work& work) {
    try {
      const std::shared_ptr<const SourceImage> source = io_.load(map, is_first_time);
      about(source->name, [&] { work(*source); });
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::cancelled) throw;
      packing_.maps[map].error = error.what();
    }
  }

  /// Gives the maps that have a curve.
  std::vector<int> survey() {
    const auto count = static_cast<int>(curves_.size());
    for (int first = 0; first < count; first += wave_size) {
      parallel_for(std::min<int>(wave_size, count - first), [&](int i) {
        const int map = packing_.maps[first + i].stored_as = first + i;
        with_map(map, true, [&](const SourceImage& source) { curves_[map] = survey_map(source, options_); });
        report(map, survey_share);
      });
    }
    std::vector<int> maps;
    for (int map = 0; map < count; ++map) {
      if (packing_.maps[map].error.empty()) maps.push_back(map);
    }
    return maps;
  }

  /// The curves are lent to `allocate`, since copying them for each wave would take longer than it does.
  Allocation share(std::span<const int> maps, Target target) {
    std::vector<Curve> curves;
    for (const int map : maps) curves.push_back(std::move(curves_[map]));
    Allocation allocation = allocate(curves, target);
    for (std::size_t i = 0; i < maps.size(); ++i) curves_[maps[i]] = std::move(curves[i]);
    return allocation;
  }

  [[nodiscard]] double used_bytes() const {
    double bytes = 0;
    for (const PackedMap& map : packing_.maps)
      bytes += map.trial ? static_cast<double>(map.trial->gpu_bytes) : 0;
    return bytes;
  }

  void encode(std::span<const int> maps) {
    for (; !maps.empty(); maps = maps.subspan(std::min(wave_size, maps.size()))) {
      const std::span<const int> wave = maps.first(std::min(wave_size, maps.size()));
      const Allocation allocation =
          is_budget() ? share(maps, {target_.kind, target_.value - used_bytes()}) : share(wave, target_);
      parallel_for(static_cast<int>(wave.size()), [&](int i) { encode_map(wave[i], allocation.choices[i]); });
    }
  }

  void encode_map(int map, const Choice& choice) {
    Outcome outcome;
    std::vector<std::string> warnings;
    with_map(map, false, [&](const SourceImage& source) {
      const EncodeOptions options{
          .stop = options_.stop,
          .on_warning = [&](const std::string& message) { warnings.push_back(source.name + ": " + message); },
          .on_progress =
              [&](double done) { report(map, std::lerp(survey_share, 1.0, std::min(done, 0.99))); }};
      outcome = encode_for(target_, source, curves_[map], choice, options);
    });
    report(map, 1);
    if (!outcome.texture) return;
    io_.keep(map, outcome.texture);
    packing_.maps[map].stored_size = outcome.texture->size;
    allowed_[map] = choice.gpu_bytes;
    packing_.maps[map].trial = std::move(outcome.trial);
    packing_.maps[map].warnings = std::move(warnings);
  }

  /// Gives what is left to the free rates that used their share, and so could use more. False if it did
  /// nothing.
  bool top_up(std::span<const int> maps) {
    if (used_bytes() >= least_used_share * target_.value) return false;
    constexpr double hungry_share = 0.9;
    std::vector<int> hungry;
    for (const int map : maps) {
      const std::optional<Trial>& trial = packing_.maps[map].trial;
      if (trial && has_free_rate(trial->spec) && !std::isinf(trial->on_screen().overall_psnr) &&
          static_cast<double>(trial->gpu_bytes) >= hungry_share * static_cast<double>(allowed_[map]) &&
          trial->spec.number("bpp") < format_of(trial->spec).parameter("bpp").max)
        hungry.push_back(map);
    }
    for (const int map : hungry) packing_.maps[map].trial.reset();
    encode(hungry);
    return !hungry.empty();
  }

  void sum_up(std::span<const int> stored) {
    double error = 0;
    double count = 0;
    packing_.meets_target = true;
    for (const int map : stored) {
      const std::optional<Trial>& trial = packing_.maps[map].trial;
      if (!trial) continue;
      packing_.gpu_bytes += trial->gpu_bytes;
      packing_.usual_bytes += curves_[map].usual_bytes;
      error += error_of_psnr(trial->on_screen().psnr);
      ++count;
      if (!is_budget() && quality_margin(*trial, target_) < 0) packing_.meets_target = false;
    }
    packing_.mips_psnr = psnr_from_mse(error / std::max(count, 1.0));
    if (is_budget()) packing_.meets_target = static_cast<double>(packing_.gpu_bytes) <= target_.value;
    packing_.least_bytes = packing_.meets_target ? packing_.least_bytes : packing_.gpu_bytes;
    for (int map = 0; map < std::ssize(packing_.maps); ++map) {
      PackedMap& copy = packing_.maps[map];
      if (copy.stored_as == map) continue;
      copy.trial = packing_.maps[copy.stored_as].trial;
      copy.stored_size = packing_.maps[copy.stored_as].stored_size;
      copy.error = packing_.maps[copy.stored_as].error;
      report(map, 1);
    }
  }

  const PackIo& io_;
  Target target_;
  SurveyOptions options_;
  std::vector<Curve> curves_;
  /// The bytes that each map was last given.
  std::vector<std::size_t> allowed_;
  Packing packing_;
};

}  // namespace

Packing pack_maps(int count, std::span<const Material> materials, const PackIo& io, Target target,
                  SurveyOptions options) {
  return Packer(count, io, target, std::move(options)).run(materials);
}

Packing pack_subject(const Subject& subject, Target target, const SurveyOptions& options,
                     std::vector<std::shared_ptr<const Texture>>& textures) {
  textures.assign(subject.images.size(), nullptr);
  const PackIo io{
      [&](int map, bool) { return subject.images[map]; },
      [&](int map, std::shared_ptr<const Texture> texture) { textures[map] = std::move(texture); }};
  Packing packing = pack_maps(static_cast<int>(textures.size()), subject.materials, io, target, options);
  for (std::size_t map = 0; map < textures.size(); ++map)
    textures[map] = textures[packing.maps[map].stored_as];
  return packing;
}

std::string describe_packing(const Packing& packing, Target target) {
  const auto bytes = static_cast<double>(packing.gpu_bytes);
  return fmt::format(
      "Total: {} of GPU memory with mips, {}; {} over levels 0 to 3. The usual BC7, BC5 and BC4 take {}.",
      byte_count_text(bytes),
      target.kind == Target::Kind::memory
          ? fmt::format("{:.1f}% of {}", 100 * bytes / target.value, byte_count_text(target.value))
          : fmt::format("for {} in each map", target_text(target)),
      std::isinf(packing.mips_psnr) ? "exact" : fmt::format("{:.2f} dB", packing.mips_psnr),
      byte_count_text(static_cast<double>(packing.usual_bytes)));
}

}  // namespace wavetex::app
