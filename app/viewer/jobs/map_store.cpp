#include "app/viewer/jobs/map_store.hpp"

#include <algorithm>
#include <utility>

#include "app/study/plot.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/stopwatch.hpp"

namespace wavetex::app {

int missing_mips(const SourceImage& source, const Texture& texture) {
  return full_level_count(source.image.size()) - full_level_count(texture.size);
}

MapStore::Entry* MapStore::find(const Subject& subject, const MapFormats& formats, std::size_t image) {
  const auto found = std::ranges::find_if(entries_, [&](const Entry& entry) {
    return entry.source == subject.images[image] && entry.format == formats[image];
  });
  return found == entries_.end() ? nullptr : &*found;
}

std::shared_ptr<const Encoding> MapStore::encode(const std::shared_ptr<const Subject>& subject,
                                                 const MapFormats& formats, const Encoding* shown, bool warn,
                                                 const Worker::Link& link) {
  std::erase_if(entries_, [&](const Entry& entry) {
    const std::size_t image = std::ranges::find(subject->images, entry.source) - subject->images.begin();
    return image == formats.size() || (entry.format != formats[image] &&
                                       !(shown && std::ranges::count(shown->textures, entry.texture) > 0));
  });
  auto encoding = std::make_shared<Encoding>(Encoding{subject, formats});
  for (std::size_t i = 0; i < formats.size(); ++i) {
    const SourceImage& source = *subject->images[i];
    if (!find(*subject, formats, i)) {
      Entry entry{subject->images[i], formats[i], source.stored};
      if (const std::optional<MapFormat>& format = formats[i]) {
        EncodeOptions options = link.encode_options(source);
        options.mips = true;
        options.on_progress = [&](double done) {
          link.report((static_cast<double>(i) + done) / static_cast<double>(formats.size()));
        };
        if (!warn) options.on_warning = nullptr;
        const Stopwatch watch;
        entry.texture = about(source.name, [&] {
          return std::make_shared<const Texture>(wavetex::encode(source.image, format->spec, options));
        });
        entry.seconds = watch.seconds();
      }
      if (formats.size() > 1) entry.gpu_bytes = gpu_bytes(*entry.texture);
      entries_.push_back(std::move(entry));
    }
    const Entry& entry = *find(*subject, formats, i);
    encoding->textures.push_back(entry.texture);
    encoding->gpu_bytes += entry.gpu_bytes;
  }
  return encoding;
}

void MapStore::measure(Entry& entry, const Worker::Link& link) {
  const Texture& texture = *entry.texture;
  const SourceImage& source = *entry.source;
  const Format& format = format_of(texture.spec);
  link.throw_if_cancelled();
  const Image decoded = decode(texture);
  link.throw_if_cancelled();
  entry.trial =
      measure_trial(source.image, texture, decoded, entry.seconds, source.described({.stop = link.stop()}));
  if (!entry.format) entry.trial.file_bytes = source.file_bytes;
  link.throw_if_cancelled();
  Inspection inspection = format.inspect ? format.inspect(texture) : Inspection{};
  const Visibility visibility = visibility_in(source.image, texture, decoded, source.described().description);
  constexpr Extent cell{8, 8};
  inspection.pictures.push_back(heat_map(
      "Error", error_map(source.image, decoded, cell, format.channels, visibility), cell, 12, "levels RMS"));
  entry.worst_region = worst_region(source.image, decoded, format.channels, visibility);
  entry.inspection = std::make_shared<const Inspection>(std::move(inspection));
}

std::shared_ptr<Findings> MapStore::measure(const Encoding& encoding, const Worker::Link& link) {
  auto findings = std::make_shared<Findings>(Findings{.formats = encoding.asked});
  for (std::size_t i = 0; i < encoding.asked.size(); ++i) {
    Entry& entry = *find(*encoding.subject, encoding.asked, i);
    if (!entry.inspection) measure(entry, link);
    findings->trials.push_back(entry.trial);
    findings->inspections.push_back(entry.inspection);
    findings->worst_regions.push_back(entry.worst_region);
  }
  return findings;
}

std::vector<Trial> MapStore::trials_with_flip(const Encoding& encoding, const Worker::Link& link) {
  std::vector<Trial> trials;
  for (std::size_t i = 0; i < encoding.asked.size(); ++i) {
    Entry& entry = *find(*encoding.subject, encoding.asked, i);
    if (!entry.has_flip)
      add_flip(entry.trial, entry.source->image, *entry.texture,
               entry.source->described({.stop = link.stop()}));
    entry.has_flip = true;
    trials.push_back(entry.trial);
  }
  return trials;
}

}  // namespace wavetex::app
