#include "codecs/simd/lanes.hpp"

#include <hwy/targets.h>

namespace wavetex::simd {

void for_each_instruction_set(const std::function<void(std::string_view)>& work) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    work(hwy::TargetName(target));
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace wavetex::simd
