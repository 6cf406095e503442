package main

import (
	"context"

	"github.com/containerd/nri/pkg/api"
	"github.com/containerd/nri/pkg/stub"
)

// idle hears the events of a pod's life that Gleaner hears, and does nothing.
type idle struct{}

func (idle) RunPodSandbox(context.Context, *api.PodSandbox) error    { return nil }
func (idle) StopPodSandbox(context.Context, *api.PodSandbox) error   { return nil }
func (idle) RemovePodSandbox(context.Context, *api.PodSandbox) error { return nil }

func (idle) StartContainer(context.Context, *api.PodSandbox, *api.Container) error     { return nil }
func (idle) PostStartContainer(context.Context, *api.PodSandbox, *api.Container) error { return nil }
func (idle) RemoveContainer(context.Context, *api.PodSandbox, *api.Container) error    { return nil }

func (idle) CreateContainer(context.Context, *api.PodSandbox, *api.Container) (*api.ContainerAdjustment, []*api.ContainerUpdate, error) {
	return nil, nil, nil
}

func (idle) StopContainer(context.Context, *api.PodSandbox, *api.Container) ([]*api.ContainerUpdate, error) {
	return nil, nil
}

func runPlugin(socket string) error {
	plugin, err := stub.New(idle{}, stub.WithPluginName("idle"), stub.WithPluginIdx("50"), stub.WithSocketPath(socket))
	if err != nil {
		return err
	}
	return plugin.Run(context.Background())
}
