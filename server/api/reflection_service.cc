#include <google/protobuf/descriptor.pb.h>
#include <grpcpp/support/status_code_enum.h>

#include <algorithm>
#include <vector>

#include "grpc/health/v1/health.pb.h"
#include "grpc/reflection/v1/reflection.pb.h"
#include "grpc/reflection/v1alpha/reflection.pb.h"
#include "server/api/services.h"

namespace arctour {
namespace {

using google::protobuf::DescriptorPool;
using google::protobuf::FileDescriptor;

// The file first, then all that it imports.
std::vector<const FileDescriptor*> WithImports(const FileDescriptor* file) {
  std::vector<const FileDescriptor*> files = {file};
  for (std::size_t next = 0; next < files.size(); ++next) {
    for (int i = 0; i < files[next]->dependency_count(); ++i) {
      const FileDescriptor* imported = files[next]->dependency(i);
      if (std::ranges::find(files, imported) == files.end()) files.push_back(imported);
    }
  }
  return files;
}

template <typename Response>
void Describe(const FileDescriptor* file, Response& response) {
  if (file == nullptr) {
    response.mutable_error_response()->set_error_code(grpc::StatusCode::NOT_FOUND);
    response.mutable_error_response()->set_error_message("not found");
    return;
  }
  for (const FileDescriptor* each : WithImports(file)) {
    google::protobuf::FileDescriptorProto description;
    each->CopyTo(&description);
    each->CopyJsonNameTo(&description);
    response.mutable_file_descriptor_response()->add_file_descriptor_proto(
        description.SerializeAsString());
  }
}

// The two versions differ in their package alone.
template <typename Response, typename Request>
Response Answer(const Request& request, const Router& router) {
  const DescriptorPool& pool = *DescriptorPool::generated_pool();
  Response response;
  response.set_valid_host(request.host());
  *response.mutable_original_request() = request;
  if (request.has_list_services()) {
    auto& list = *response.mutable_list_services_response();
    for (const std::string& service : router.services) list.add_service()->set_name(service);
    // Naming the health service by its descriptor also links that in.
    list.add_service()->set_name(
        grpc::health::v1::HealthCheckRequest::descriptor()->file()->service(0)->full_name());
  } else if (request.has_file_by_filename()) {
    Describe(pool.FindFileByName(request.file_by_filename()), response);
  } else if (request.has_file_containing_symbol()) {
    Describe(pool.FindFileContainingSymbol(request.file_containing_symbol()), response);
  } else if (request.has_all_extension_numbers_of_type() &&
             pool.FindMessageTypeByName(request.all_extension_numbers_of_type()) != nullptr) {
    // The API has no extensions.
    response.mutable_all_extension_numbers_response()->set_base_type_name(
        request.all_extension_numbers_of_type());
  } else {
    Describe(nullptr, response);
  }
  return response;
}

template <typename Request, typename Reply>
void AddVersion(Router& router) {
  router.Add<Request>([&router](Call& call, Request& request, Reservation) {
    call.Send({Response::Of(Answer<Reply>(request, router))});
  });
}

}  // namespace

void AddReflectionService(Router& router) {
  namespace v1 = grpc::reflection::v1;
  namespace v1alpha = grpc::reflection::v1alpha;
  AddVersion<v1::ServerReflectionRequest, v1::ServerReflectionResponse>(router);
  AddVersion<v1alpha::ServerReflectionRequest, v1alpha::ServerReflectionResponse>(router);
}

}  // namespace arctour
