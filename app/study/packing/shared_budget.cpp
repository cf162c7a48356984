#include "app/study/packing/shared_budget.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "app/study/packing/packer.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

void share_size(const Subject& subject, const Budget& budget, const std::vector<Spec>& candidates,
                SharedVerdict& verdict) {
  // More than a .wtx has besides its levels.
  constexpr double container_bytes = 320;
  const double bytes = std::min(
      budget.gpu_bytes.value_or(HUGE_VAL),
      budget.file_bytes.value_or(HUGE_VAL) - container_bytes * static_cast<double>(subject.images.size()));
  const SurveyOptions options{.family = budget.family, .specs = candidates};
  std::vector<std::shared_ptr<const Texture>> textures;
  Packing packing = pack_subject(subject, {Target::Kind::memory, bytes}, options, textures);
  if (!packing.meets_target)
    packing = pack_subject(subject, {Target::Kind::memory, static_cast<double>(packing.least_bytes)}, options,
                           textures);
  for (std::size_t i = 0; i < textures.size(); ++i) {
    PackedMap& map = packing.maps[i];
    verdict.stored_as[i] = map.stored_as;
    if (!map.trial) {
      verdict.errors.push_back(map.error);
      continue;
    }
    add_flip(*map.trial, subject.images[i]->image, *textures[i], subject.images[i]->described());
    verdict.shares[i] = {{std::move(*map.trial), textures[i]}, true};
  }
}

void reach_quality(const Subject& subject, Budget budget, const std::vector<Spec>& candidates, bool mips,
                   SharedVerdict& verdict) {
  budget.gpu_bytes = budget.file_bytes = std::nullopt;
  for (std::size_t i = 0; i < subject.images.size(); ++i) {
    const SourceImage& map = *subject.images[i];
    try {
      verdict.shares[i] = about(map.name, [&] {
        return best_within(map.image, budget, candidates, map.described({.mips = mips}));
      });
    } catch (const Error& error) {
      verdict.errors.emplace_back(error.what());
    }
  }
}

}  // namespace

SharedVerdict share_budget(const Subject& subject, const Budget& budget, const std::vector<Spec>& candidates,
                           bool mips) {
  const std::size_t count = subject.images.size();
  SharedVerdict verdict{std::vector<std::optional<Verdict>>(count), std::vector<int>(count)};
  std::iota(verdict.stored_as.begin(), verdict.stored_as.end(), 0);
  if (budget.psnr || budget.flip) {
    reach_quality(subject, budget, candidates, mips, verdict);
  } else {
    mips = true;
    share_size(subject, budget, candidates, verdict);
  }

  double file_bytes = 0;
  std::size_t usual = 0;
  bool meets_budget = verdict.errors.empty();
  for (int i = 0; i < std::ssize(verdict.shares); ++i) {
    if (!verdict.shares[i] || verdict.stored_as[i] != i) continue;
    verdict.gpu_bytes += verdict.shares[i]->outcome.trial.gpu_bytes;
    file_bytes += static_cast<double>(verdict.shares[i]->outcome.trial.file_bytes);
    usual += usual_bytes(*subject.images[i]);
    meets_budget = meets_budget && verdict.shares[i]->meets_budget;
  }
  const auto gpu_bytes = static_cast<double>(verdict.gpu_bytes);
  const bool fits =
      gpu_bytes <= budget.gpu_bytes.value_or(HUGE_VAL) && file_bytes <= budget.file_bytes.value_or(HUGE_VAL);
  for (std::optional<Verdict>& share : verdict.shares) {
    if (share) share->meets_budget = share->meets_budget && fits;
  }
  verdict.sentence = fmt::format(
      "{} {} of GPU memory and {} on disk {} mips. The usual BC7, BC5 and BC4 take {} with mips.",
      meets_budget && fits
          ? fmt::format("For {}, its {} maps together take", limits_text(budget), count)
          : fmt::format("Its {} maps together cannot meet {}. The nearest takes", count, limits_text(budget)),
      byte_count_text(gpu_bytes), byte_count_text(file_bytes), mips ? "with" : "without",
      byte_count_text(static_cast<double>(usual)));
  return verdict;
}

}  // namespace wavetex::app
