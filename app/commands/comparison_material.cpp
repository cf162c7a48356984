// A material or a model in `compare`: one budget for its maps, and its lit frame.

#include <algorithm>
#include <cstddef>

#include "app/commands/comparison.hpp"
#include "app/output/messages.hpp"
#include "app/study/lit_frame.hpp"
#include "app/study/packing/shared_budget.hpp"
#include "codecs/core/fail.hpp"

namespace wavetex::app {

void Comparison::add_material(const Subject& subject) {
  const bool reporting = !arguments_.report.empty();
  const auto is_packed = [](const auto& map) { return map->has_original; };
  const bool shows_pack = arguments_.budget.empty() && std::ranges::all_of(subject.images, is_packed);
  Budget budget = arguments_.budget;
  for (const auto& map : subject.images) {
    if (reporting && arguments_.budget.empty() && !shows_pack)
      budget.gpu_bytes = budget.gpu_bytes.value_or(0) + baseline_bytes(*map, true);
  }
  // One map is the whole, and is judged as any picture is.
  std::optional<SharedVerdict> whole;
  if (!budget.empty() && subject.images.size() > 1) {
    whole = share_budget(subject, budget, arguments_.specs, arguments_.mips);
    std::ranges::for_each(whole->errors, print_warning);
  }
  const std::size_t first_section = sections_.size();
  std::vector<Outcome> picks;
  for (int i = 0; i < std::ssize(subject.images); ++i) {
    const auto& map = subject.images[i];
    Share share;
    if (whole)
      share = {whole->shares[i], whole->stored_as[i] == i ? "" : subject.images[whole->stored_as[i]]->name};
    if (shows_pack && reporting) share = {Verdict{stored_outcome(*map), true}};
    picks.push_back(about(
        map->name, [&] { return compare_on(map, map->name, true, whole || shows_pack ? &share : nullptr); }));
  }
  if (whole && !arguments_.budget.empty()) results_.notes.push_back(subject.name + ": " + whole->sentence);
  if (!reporting) return;
  sections_.insert(sections_.begin() + static_cast<std::ptrdiff_t>(first_section),
                   lit_section(subject, picks,
                               whole        ? whole->sentence
                               : shows_pack ? "As it was packed."
                                            : sections_.back().pick));
}

ReportSection Comparison::lit_section(const Subject& subject, std::span<const Outcome> picks,
                                      const std::string& sentence) {
  if (!gpu_) return material_section(subject, picks, {}, {}, sentence);
  constexpr Extent size{1280, 720};
  std::vector<std::shared_ptr<const Texture>> textures;
  for (const Outcome& pick : picks) textures.push_back(pick.texture);
  return material_section(subject, picks, lit_frame(gpu_->device, subject, {}, size),
                          lit_frame(gpu_->device, subject, textures, size), sentence);
}

}  // namespace wavetex::app
