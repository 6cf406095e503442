package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/containerd/nri/pkg/adaptation"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
)

// order is a line of standard input: an event to send to the plugin, after a pause.
type order struct {
	Event   string
	PauseMs float64
	Request json.RawMessage
}

// outcome is a line of standard output. Reply is in protobuf's wire format.
type outcome struct {
	Ms    float64 `json:"ms"`
	Reply []byte  `json:"reply,omitempty"`
}

type sender func(order) (outcome, error)

// timed has only the library's call between its two looks at the clock.
func timed[Request any, Pointer interface {
	*Request
	proto.Message
}, Reply proto.Message](call func(context.Context, Pointer) (Reply, error)) sender {
	return func(next order) (outcome, error) {
		request := Pointer(new(Request))
		if err := protojson.Unmarshal(next.Request, request); err != nil {
			return outcome{}, err
		}
		time.Sleep(time.Duration(next.PauseMs * float64(time.Millisecond)))
		start := time.Now()
		reply, err := call(context.Background(), request)
		took := time.Since(start)
		if err != nil {
			return outcome{}, err
		}
		wire, err := proto.Marshal(reply)
		return outcome{Ms: float64(took) / float64(time.Millisecond), Reply: wire}, err
	}
}

func withoutReply[Request any](call func(context.Context, Request) error) func(context.Context, Request) (proto.Message, error) {
	return func(ctx context.Context, request Request) (proto.Message, error) { return nil, call(ctx, request) }
}

// runRuntime prints one line when it listens, one when a plugin has joined, and then one for each order.
func runRuntime(socket string) error {
	synchronized := make(chan struct{}, 1)
	synchronize := func(ctx context.Context, tell adaptation.SyncCB) error {
		_, err := tell(ctx, nil, nil)
		synchronized <- struct{}{}
		return err
	}
	update := func(context.Context, []*adaptation.ContainerUpdate) ([]*adaptation.ContainerUpdate, error) {
		return nil, errors.New("this runtime takes no unsolicited updates")
	}
	// By default the library starts the plugins that are installed on the machine.
	none := filepath.Join(filepath.Dir(socket), "no-plugins")
	runtime, err := adaptation.New("nri-bench", "v1", synchronize, update,
		adaptation.WithSocketPath(socket), adaptation.WithPluginPath(none), adaptation.WithPluginConfigPath(none))
	if err != nil {
		return err
	}
	if err := runtime.Start(); err != nil {
		return err
	}
	defer runtime.Stop()

	// Start synchronizes too, with no plugin.
	output := json.NewEncoder(os.Stdout)
	for range 2 {
		<-synchronized
		runtime.BlockPluginSync().Unblock()
		if err := output.Encode(outcome{}); err != nil {
			return err
		}
	}

	senders := map[string]sender{
		"RunPodSandbox":       timed(withoutReply(runtime.RunPodSandbox)),
		"CreateContainer":     timed(runtime.CreateContainer),
		"StartContainer":      timed(withoutReply(runtime.StartContainer)),
		"PostStartContainer":  timed(withoutReply(runtime.PostStartContainer)),
		"UpdateContainer":     timed(runtime.UpdateContainer),
		"PostUpdateContainer": timed(withoutReply(runtime.PostUpdateContainer)),
		"StopContainer":       timed(runtime.StopContainer),
		"RemoveContainer":     timed(withoutReply(runtime.RemoveContainer)),
		"StopPodSandbox":      timed(withoutReply(runtime.StopPodSandbox)),
		"RemovePodSandbox":    timed(withoutReply(runtime.RemovePodSandbox)),
	}
	for input := json.NewDecoder(os.Stdin); ; {
		var next order
		if err := input.Decode(&next); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		send, known := senders[next.Event]
		if !known {
			return errors.New("there is no event " + next.Event)
		}
		result, err := send(next)
		if err != nil {
			return err
		}
		if err := output.Encode(result); err != nil {
			return err
		}
	}
}
