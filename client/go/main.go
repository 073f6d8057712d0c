// Streams a solve from an arctour server. Ctrl-C cancels it, and keeps the best tour so far.
//
//	go generate && go run . localhost:50051 ../../examples/request.json
package main

//go:generate go build -o bin/ tool
//go:generate protoc -I ../../proto --plugin=bin/protoc-gen-go --plugin=bin/protoc-gen-go-grpc --go_out=module=arctour:. --go-grpc_out=module=arctour:. arctour/v1/solver.proto

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"os/signal"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/encoding/protojson"

	arctourv1 "arctour/v1"
)

// Spreads calls over the replicas, and retries while they are busy.
const serviceConfig = `{
  "loadBalancingConfig": [{"round_robin": {}}],
  "methodConfig": [{
    "name": [{"service": "arctour.v1.SolverService"}],
    "retryPolicy": {"maxAttempts": 5, "initialBackoff": "0.2s", "maxBackoff": "2s",
                    "backoffMultiplier": 2, "retryableStatusCodes": ["UNAVAILABLE"]}
  }]
}`

// A backend makes one connection, and shares it.
func connect(target string) (*grpc.ClientConn, error) {
	return grpc.NewClient(target,
		grpc.WithTransportCredentials(insecure.NewCredentials()), // For TLS: credentials.NewTLS.
		grpc.WithDefaultServiceConfig(serviceConfig),
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: 30 * time.Second}),
		grpc.WithDefaultCallOptions(
			grpc.MaxCallRecvMsgSize(math.MaxInt32), // The default of 4 MiB holds no large tour.
			grpc.MaxRetryRPCBufferSize(256<<20)))   // A larger request is not retried.
}

// Returns the result or, once ctx is cancelled, the best tour so far.
func solve(ctx context.Context, client arctourv1.SolverServiceClient,
	request *arctourv1.StreamRequest) (*arctourv1.Solution, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stream, err := client.Stream(ctx, request)
	if err != nil {
		return nil, err
	}
	var best *arctourv1.Solution
	for {
		response, err := stream.Recv()
		switch {
		case err != nil && ctx.Err() != nil && best != nil:
			return best, nil
		case err != nil:
			return nil, err
		case response.GetResult() != nil:
			return response.GetResult(), nil
		case response.GetImprovement() != nil:
			best = response.GetImprovement()
			fmt.Println("improved:", best.GetCost())
		}
	}
}

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: go run . HOST:PORT REQUEST.json")
	}
	text, err := os.ReadFile(os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	request := &arctourv1.StreamRequest{}
	if err := protojson.Unmarshal(text, request); err != nil {
		log.Fatal(err)
	}

	connection, err := connect(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	defer connection.Close()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if token := os.Getenv("ARCTOUR_TOKEN"); token != "" {
		ctx = metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+token)
	}

	solution, err := solve(ctx, arctourv1.NewSolverServiceClient(connection), request)
	if err != nil {
		log.Fatal(err)
	}
	if len(solution.GetTour()) == 0 {
		log.Fatalln(solution.GetStatus(), solution.GetObstacle().GetMessage())
	}
	fmt.Println("cost:", solution.GetCost())
	fmt.Println("tour:", solution.GetTour())
}
