package cli

import (
	"crypto/tls"
	"crypto/x509"
	"os"
	"strings"
)

// tokenVariable holds tokens. No flag does, since other users can see a command line.
const tokenVariable = "MINSUM_TOKEN"

// readTokens returns the tokens in a file or, without one, in the variable. They
// stand one to a line, among blank lines and comments that start with #.
func readTokens(path string) ([]string, error) {
	source := tokenVariable
	text, isSet := os.LookupEnv(tokenVariable)
	if path != "" {
		content, err := os.ReadFile(path)
		if err != nil {
			return nil, usagef("--token-file: %w", err)
		}
		source, text = path, strings.TrimPrefix(string(content), "\uFEFF")
	} else if !isSet || text == "" {
		return nil, nil
	}
	var tokens []string
	for i, line := range strings.Split(text, "\n") {
		token := strings.TrimSpace(line)
		if token == "" || token[0] == '#' {
			continue
		}
		if strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' }) {
			return nil, usagef("%s:%d: a token must be printable ASCII without spaces", source, i+1)
		}
		tokens = append(tokens, token)
	}
	if len(tokens) == 0 {
		return nil, usagef("%s holds no token; write one on a line of its own", source)
	}
	return tokens, nil
}

// readKeyPair returns the certificate given by the flags --PREFIX-cert and --PREFIX-key, if any.
func readKeyPair(prefix, certPath, keyPath string) ([]tls.Certificate, error) {
	if certPath == "" && keyPath == "" {
		return nil, nil
	}
	if certPath == "" || keyPath == "" {
		return nil, usagef("--%s-cert and --%[1]s-key go together; give both", prefix)
	}
	pair, err := tls.LoadX509KeyPair(certPath, keyPath)
	if err != nil {
		return nil, usagef("--%s-cert and --%[1]s-key: %w", prefix, err)
	}
	return []tls.Certificate{pair}, nil
}

// readAuthorities returns the certificates in the PEM file given by a flag, if any.
func readAuthorities(flag, path string) (*x509.CertPool, error) {
	if path == "" {
		return nil, nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, usagef("%s: %w", flag, err)
	}
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM(text) {
		return nil, usagef("%s: %s holds no certificate in PEM form", flag, path)
	}
	return pool, nil
}
