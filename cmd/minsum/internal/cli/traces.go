package cli

import (
	"cmp"
	"context"
	"net/url"
	"os"
	"time"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracegrpc"
	"go.opentelemetry.io/otel/sdk/resource"
	"go.opentelemetry.io/otel/sdk/trace"

	"github.com/minsum/minsum/server"
)

// flushTimeout bounds how long a collector that is down can delay the exit.
const flushTimeout = 2 * time.Second

// startTraces makes a server export its traces, if the endpoint or OpenTelemetry's
// own variables say where to. The function it returns sends the last of them.
func startTraces(ctx context.Context, endpoint string, config *server.Config) (flush func(), err error) {
	endpoint = cmp.Or(endpoint, otlpSetting("ENDPOINT"))
	if endpoint == "" {
		return func() {}, nil
	}
	if u, err := url.Parse(endpoint); err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https" {
		return nil, usagef("--otlp-endpoint: %q is not a URL such as http://localhost:4317", endpoint)
	}
	logger := config.Logger
	if protocol := otlpSetting("PROTOCOL"); protocol != "" && protocol != "grpc" {
		logger.Warn("traces are sent by OTLP over gRPC, so the endpoint must be the collector's gRPC port", "ignored", protocol)
	}
	otel.SetErrorHandler(otel.ErrorHandlerFunc(func(err error) { logger.Warn("traces were lost", "error", err) }))
	exporter, err := otlptracegrpc.New(ctx, otlptracegrpc.WithEndpointURL(endpoint))
	if err != nil {
		return nil, err
	}
	service, err := resource.New(ctx,
		resource.WithAttributes(attribute.String("service.name", "minsum"), attribute.String("service.version", buildVersion())),
		resource.WithFromEnv())
	if err != nil {
		return nil, err
	}
	provider := trace.NewTracerProvider(trace.WithBatcher(exporter), trace.WithResource(service))
	config.Traces = provider
	return func() {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), flushTimeout)
		defer cancel()
		if err := provider.Shutdown(ctx); err != nil {
			otel.Handle(err)
		}
	}, nil
}

func otlpSetting(name string) string {
	return cmp.Or(os.Getenv("OTEL_EXPORTER_OTLP_TRACES_"+name), os.Getenv("OTEL_EXPORTER_OTLP_"+name))
}
