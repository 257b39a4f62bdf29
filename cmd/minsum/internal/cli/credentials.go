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

// tlsFiles are the PEM files that some flags name.
type tlsFiles struct{ cert, key, authorities string }

// read returns nil if no file is named. The flags are --PREFIX-cert, --PREFIX-key and authorityFlag.
func (f tlsFiles) read(prefix, authorityFlag string) (*tls.Config, error) {
	if f == (tlsFiles{}) {
		return nil, nil
	}
	config := &tls.Config{}
	if (f.cert == "") != (f.key == "") {
		return nil, usagef("--%s-cert and --%[1]s-key go together; give both", prefix)
	}
	if f.cert != "" {
		pair, err := tls.LoadX509KeyPair(f.cert, f.key)
		if err != nil {
			return nil, usagef("--%s-cert and --%[1]s-key: %w", prefix, err)
		}
		config.Certificates = []tls.Certificate{pair}
	}
	if f.authorities != "" {
		text, err := os.ReadFile(f.authorities)
		if err != nil {
			return nil, usagef("%s: %w", authorityFlag, err)
		}
		if config.RootCAs = x509.NewCertPool(); !config.RootCAs.AppendCertsFromPEM(text) {
			return nil, usagef("%s: %s holds no certificate in PEM form", authorityFlag, f.authorities)
		}
	}
	return config, nil
}
