// One HTTP/1.1 request and its answer. The head is read first, so that a request can be refused
// before its body is received.

#pragma once

#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>

#include "server/http/body.h"
#include "server/http/connection.h"

namespace arctour::http {

namespace wire = boost::beast::http;

class Exchange {
 public:
  // `unparsed` holds the bytes that have arrived, and passes from one request to the next.
  Exchange(Connection& connection, boost::beast::flat_buffer& unparsed, const Settings& settings);

  // False if there is no request to handle. A malformed one is answered here.
  awaitable<bool> ReadHead();
  // Keeps to the limits on a request's size and on its time to arrive.
  awaitable<absl::StatusOr<Body>> ReadBody(const Admission& admission);

  // HEAD counts as GET, and is answered without the body.
  std::string method() const {
    return std::string(is_head() ? "GET" : parser_.get().method_string());
  }
  bool is_head() const { return parser_.get().method() == wire::verb::head; }
  const std::string& path() const { return path_; }
  const std::string& query() const { return query_; }
  // The first value, or an empty string.
  std::string header(const char* name) const { return std::string(parser_.get()[name]); }
  Connection& connection() const { return connection_; }

  // For the answer, before it begins.
  void SetHeader(const char* name, const std::string& value) { answer_.set(name, value); }
  awaitable<void> Reply(int status, const char* content_type, std::string_view body);
  // A line of JSON.
  awaitable<void> ReplyJson(int status, std::string_view json);
  // Sends one Server-Sent Event; the first begins the answer. False if no more can follow.
  awaitable<bool> SendEvent(std::string_view name, std::string_view json);
  // Answers with an error as JSON; once events have been sent, as a last one. `http_status` is by
  // default the one that goes with the error's code, and `json` our own form of an error.
  awaitable<void> Fail(absl::Status error, int http_status = 0, std::string json = {});
  // Whether the connection can take another request.
  awaitable<bool> Finish();

 private:
  using Parts = std::vector<asio::const_buffer>;

  bool chunked() const { return parser_.get().version() >= 11; }
  // Takes the parser one step further, or else reads up to `block` bytes more.
  awaitable<absl::Status> Parse(std::size_t block, Instant deadline);
  void SplitTarget();
  // Makes the head, for the next Send.
  void Begin(int status, const char* content_type);
  awaitable<void> Send(Parts body);

  Connection& connection_;
  boost::beast::flat_buffer& unparsed_;
  const Settings& settings_;
  wire::request_parser<wire::string_body> parser_;
  std::string path_, query_;
  wire::response_header<> answer_;
  std::string unsent_head_;
  bool streaming_ = false, reusable_ = false, broken_ = false, well_framed_ = true;
};

}  // namespace arctour::http
