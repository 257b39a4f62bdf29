package servertest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"net"
	"os"
	"time"
)

// An Identity is a self-signed certificate for 127.0.0.1, fit for a server or a client.
type Identity struct {
	Certificates []tls.Certificate
	Authority    *x509.CertPool // trusts it and nothing else
}

// NewIdentity makes an identity, and writes it to the files STEM.pem and STEM.key.
func NewIdentity(stem string) (Identity, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return Identity{}, err
	}
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	template.Subject.CommonName = "minsum test"
	certDER, certErr := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	keyDER, keyErr := x509.MarshalPKCS8PrivateKey(key)
	certPEM := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certDER})
	keyPEM := pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: keyDER})
	pair, pairErr := tls.X509KeyPair(certPEM, keyPEM)

	identity := Identity{Certificates: []tls.Certificate{pair}, Authority: x509.NewCertPool()}
	identity.Authority.AppendCertsFromPEM(certPEM)
	return identity, errors.Join(certErr, keyErr, pairErr, os.WriteFile(stem+".pem", certPEM, 0o600), os.WriteFile(stem+".key", keyPEM, 0o600))
}
