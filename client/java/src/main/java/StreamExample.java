// Streams a solve from an arctour server. Ctrl-C cancels it, and keeps the best tour so far.
//
//   mvn package && java -jar target/stream.jar localhost:50051 ../../examples/request.json

import arctour.v1.Solution;
import arctour.v1.SolverServiceGrpc;
import arctour.v1.SolverServiceGrpc.SolverServiceBlockingStub;
import arctour.v1.StreamRequest;
import com.google.protobuf.util.JsonFormat;
import io.grpc.Context;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.MetadataUtils;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

public final class StreamExample {
  private static final Map<String, ?> RETRY_WHILE_BUSY =
      Map.of(
          "name", List.of(Map.of("service", SolverServiceGrpc.SERVICE_NAME)),
          "retryPolicy",
              Map.of(
                  "maxAttempts", 5.0,
                  "initialBackoff", "0.2s",
                  "maxBackoff", "2s",
                  "backoffMultiplier", 2.0,
                  "retryableStatusCodes", List.of("UNAVAILABLE")));

  /** A backend makes one channel, and shares it. For TLS, use TlsChannelCredentials. */
  static ManagedChannel connect(String target, String token) {
    var headers = new Metadata();
    if (token != null && !token.isEmpty()) {
      var key = Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);
      headers.put(key, "Bearer " + token);
    }
    return Grpc.newChannelBuilder(target, InsecureChannelCredentials.create())
        .intercept(MetadataUtils.newAttachHeadersInterceptor(headers))
        .maxInboundMessageSize(Integer.MAX_VALUE) // The default of 4 MiB holds no large tour.
        .keepAliveTime(30, TimeUnit.SECONDS)
        .defaultLoadBalancingPolicy("round_robin")
        .defaultServiceConfig(Map.of("methodConfig", List.of(RETRY_WHILE_BUSY)))
        .perRpcBufferLimit(256 << 20) // A larger request is not retried.
        .retryBufferSize(512 << 20)
        .build();
  }

  /** Returns the result or, once the current Context is cancelled, the best tour so far. */
  static Solution solve(SolverServiceBlockingStub stub, StreamRequest request) {
    Solution best = null;
    try {
      for (var responses = stub.stream(request); responses.hasNext(); ) {
        var response = responses.next();
        if (response.hasResult()) {
          best = response.getResult();
        } else if (response.hasImprovement()) {
          best = response.getImprovement();
          System.out.println("improved: " + best.getCost());
        }
      }
    } catch (StatusRuntimeException error) {
      if (best == null || !Context.current().isCancelled()) {
        throw error;
      }
    }
    return best;
  }

  public static void main(String[] args) throws Exception {
    if (args.length != 2) {
      throw new IllegalArgumentException("usage: java -jar stream.jar HOST:PORT REQUEST.json");
    }
    var request = StreamRequest.newBuilder();
    JsonFormat.parser().merge(Files.readString(Path.of(args[1])), request);

    var channel = connect(args[0], System.getenv("ARCTOUR_TOKEN"));
    var stub = SolverServiceGrpc.newBlockingStub(channel);
    var context = Context.current().withCancellation();
    var printed = new Semaphore(0);
    Runnable onInterrupt =
        () -> {
          context.cancel(null);
          printed.acquireUninterruptibly();
        };
    Runtime.getRuntime().addShutdownHook(new Thread(onInterrupt));
    try {
      Solution solution = context.call(() -> solve(stub, request.build()));
      if (solution.getTourCount() == 0) {
        throw new IllegalStateException(
            solution.getStatus() + " " + solution.getObstacle().getMessage());
      }
      System.out.println("cost: " + solution.getCost());
      System.out.println("tour: " + solution.getTourList());
    } finally {
      printed.release();
      channel.shutdownNow();
    }
  }
}
