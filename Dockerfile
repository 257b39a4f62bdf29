FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=devel
RUN CGO_ENABLED=0 go build -trimpath -o /out/minsum \
      -ldflags "-s -w -X github.com/minsum/minsum/cmd/minsum/internal/cli.version=$VERSION" ./cmd/minsum \
    && mkdir /out/data /out/tmp

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /out/minsum /minsum
COPY --from=build --chown=65532:65532 /out/data /data
COPY --from=build --chown=65532:65532 /out/tmp /tmp
USER 65532:65532
ENV MINSUM_LISTEN=0.0.0.0:50051 MINSUM_HTTP=0.0.0.0:8080 MINSUM_DATA_DIR=/data
VOLUME /data
EXPOSE 50051 8080
ENTRYPOINT ["/minsum"]
CMD ["serve"]
