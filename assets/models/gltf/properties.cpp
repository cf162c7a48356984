#include <string>
#include <vector>

#include "assets/models/gltf/document.hpp"

namespace wavetex::gltf {

Properties::Properties(const tinygltf::ExtensionMap& extensions, const std::string& name) {
  const auto found = extensions.find(name);
  if (found != extensions.end() && found->second.IsObject()) object_ = &found->second;
}

const tinygltf::Value* Properties::find(const std::string& key) const {
  return object_ && object_->Has(key) ? &object_->Get(key) : nullptr;
}

Properties Properties::object(const std::string& key) const {
  Properties inner;
  if (const tinygltf::Value* value = find(key); value && value->IsObject()) inner.object_ = value;
  return inner;
}

std::vector<std::string> Properties::keys() const {
  return object_ ? object_->Keys() : std::vector<std::string>();
}

double Properties::number(const std::string& key, double fallback) const {
  const tinygltf::Value* value = find(key);
  if (value && !value->IsNumber()) fail(ErrorKind::corrupt, "'{}' is not a number", key);
  return value ? value->GetNumberAsDouble() : fallback;
}

int Properties::integer(const std::string& key, int fallback) const {
  const tinygltf::Value* value = find(key);
  if (value && !value->IsInt()) fail(ErrorKind::corrupt, "'{}' is not a whole number", key);
  return value ? value->GetNumberAsInt() : fallback;
}

std::string Properties::text(const std::string& key) const {
  const tinygltf::Value* value = find(key);
  return value && value->IsString() ? value->Get<std::string>() : "";
}

std::vector<double> Properties::numbers(const std::string& key) const {
  const tinygltf::Value* value = find(key);
  std::vector<double> numbers;
  if (!value || !value->IsArray()) return numbers;
  for (const tinygltf::Value& number : value->Get<tinygltf::Value::Array>())
    numbers.push_back(number.GetNumberAsDouble());
  return numbers;
}

}  // namespace wavetex::gltf
