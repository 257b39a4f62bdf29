package client

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/resolver"
	"google.golang.org/grpc/resolver/manual"
)

// A silent server is pinged within the minute after which proxies commonly drop a
// connection. It has gRPC's usual time to answer that, or to accept a connection.
const pingAfter, answerTimeout = 30 * time.Second, 20 * time.Second

func (s settings) dial(target string) (*grpc.ClientConn, error) {
	transport := insecure.NewCredentials()
	if s.tls != nil {
		transport = credentials.NewTLS(s.tls)
	}
	reconnect := backoff.DefaultConfig
	reconnect.BaseDelay, reconnect.MaxDelay = firstDelay, maxDelay
	options := []grpc.DialOption{
		grpc.WithTransportCredentials(transport),
		grpc.WithDisableServiceConfig(), // which spares a DNS query
		grpc.WithDefaultServiceConfig(`{"loadBalancingConfig":[{"round_robin":{}}]}`),
		grpc.WithConnectParams(grpc.ConnectParams{Backoff: reconnect, MinConnectTimeout: answerTimeout}),
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: pingAfter, Timeout: answerTimeout}),
	}

	addresses := strings.Split(target, ",")
	var servers resolver.State
	for _, address := range addresses {
		address = strings.TrimSpace(address)
		if _, _, err := net.SplitHostPort(address); address == "" || err != nil && len(addresses) > 1 {
			return nil, fmt.Errorf("%q is not an address such as 127.0.0.1:50051", address)
		}
		if s.token != "" && s.tls == nil && !s.plaintext && !onThisMachine(address) {
			return nil, fmt.Errorf("the token would go to %s unencrypted; use TLS, or ask for plaintext", address)
		}
		servers.Addresses = append(servers.Addresses, resolver.Address{Addr: address, ServerName: address})
	}
	if len(addresses) > 1 {
		list := manual.NewBuilderWithScheme("minsum")
		list.InitialState(servers)
		target, options = "minsum:///servers", append(options, grpc.WithResolvers(list))
	}

	if strings.ContainsFunc(s.token, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return nil, errors.New("a token must be printable ASCII without spaces")
	}
	if s.token != "" {
		options = append(options, grpc.WithPerRPCCredentials(bearer(s.token)))
	}
	return grpc.NewClient(target, append(options, s.extra...)...)
}

func onThisMachine(address string) bool {
	if strings.HasPrefix(address, "unix:") {
		return true
	}
	host, _, err := net.SplitHostPort(address)
	return err == nil && (host == "" || host == "localhost" || net.ParseIP(host).IsLoopback())
}

// A bearer is a token as gRPC sends it.
type bearer string

func (b bearer) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{"authorization": "Bearer " + string(b)}, nil
}

// RequireTransportSecurity leaves the matter to dial, which knows the addresses.
func (bearer) RequireTransportSecurity() bool { return false }
