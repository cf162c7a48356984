#include "app/viewer/survey.hpp"

#include <future>

#include "app/viewer/fill_monitor.hpp"
#include "renderer/upload.hpp"

namespace wavetex::app {
namespace {

constexpr SamplerOptions bilinear{.filtering = Filtering::bilinear};

}  // namespace

void Survey::follow(const std::shared_ptr<const SourceImage>& source) {
  if (source == source_) return;
  source_ = source;
  meter_.emplace(device_, "flat", Subject{"", {source}}, Extent{384, 384});
  baseline_.clear();
  picker_.cancel();
  best_.reset();
  verdict_.clear();
  restart();
}

void Survey::time_and_keep(const Outcome& outcome, const Worker::Link& link,
                           std::function<void(const Trial&)> keep) {
  auto prepared =
      std::make_shared<PreparedTexture>(prepare(*outcome.texture, bilinear, device_.capabilities()));
  auto timed = std::make_shared<std::promise<void>>();
  const std::future<void> done = timed->get_future();
  link.deliver([this, trial = outcome.trial, prepared, keep = std::move(keep),
                timed = std::move(timed)](State&) mutable {
    std::vector<Samplers> candidates{{upload(device_, std::move(*prepared))}};
    const bool own_baseline = is_sampled_as_bc1(trial.spec);
    if (!own_baseline && !baseline_.empty()) candidates.push_back(baseline_);
    const auto rates = meter_->compare(candidates, 3);
    trial.fill_rate = fill_rate_of(rates[0], own_baseline || !baseline_.empty() ? rates.back() : std::nullopt,
                                   candidates[0][0]->fetches());
    keep(trial);
  });
  // The next encode must not share the cores with the timing. The promise dies with its delivery.
  done.wait();
}

void Survey::restart() {
  trials_.clear();
  worker_.start("Trying every format", [this, source = source_](const Worker::Link& link) {
    EncodeOptions options = link.encode_options(*source);
    options.on_warning = nullptr;
    options.on_progress = nullptr;
    auto baseline = std::make_shared<PreparedTexture>(
        prepare(encode(source->image, baseline_spec(), options), bilinear, device_.capabilities()));
    link.deliver([this, baseline](State&) { baseline_ = {upload(device_, std::move(*baseline))}; });

    std::vector<Spec> specs = suitable_specs(source->image);
    for (const Spec& spec : curve_specs(specs)) specs.push_back(spec);
    for (std::size_t i = 0; i < specs.size(); ++i) {
      link.throw_if_cancelled();
      time_and_keep(try_format(source->image, specs[i], options), link,
                    [this](const Trial& trial) { trials_.push_back(trial); });
      link.report(static_cast<double>(i + 1) / static_cast<double>(specs.size()));
    }
  });
}

void Survey::pick(const Budget& budget) {
  best_.reset();
  verdict_.clear();
  picker_.start("Choosing a format", [this, budget, source = source_](const Worker::Link& link) {
    EncodeOptions options = link.encode_options(*source);
    options.on_warning = nullptr;
    const std::optional<Outcome> best = best_within(source->image, budget, {}, options);
    if (!best) return link.deliver([this, budget](State&) { verdict_ = describe_pick(budget, nullptr); });
    time_and_keep(*best, link, [this, budget](const Trial& trial) {
      best_ = trial;
      verdict_ = describe_pick(budget, &trial);
    });
  });
}

}  // namespace wavetex::app
