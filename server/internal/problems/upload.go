package problems

import (
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"io/fs"
	"math"
	"strings"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/server/internal/limits"
	"github.com/minsum/minsum/server/internal/rpcerr"
)

var gzipMagic = []byte("\x1f\x8b")

// read reads the files of a request. Its error is a [*format.Error] or a gRPC status.
func read(ctx context.Context, request *minsumv1.ConvertRequest, l limits.Limits, preview *minsumv1.TablePreview) (*format.Input, error) {
	u, o := upload{ctx: ctx, limits: l}, cmp.Or(request.GetOptions(), &minsumv1.ReadOptions{})
	file := u.open(request.GetFile())
	options := format.Options{
		Format: o.GetFormat(), Encoding: o.GetEncoding(), Root: o.GetRoot(), Kind: o.GetKind(), Sheet: o.GetSheet(),
		Columns: o.GetColumns(), Any: o.GetAny(), Expression: o.GetExpression(), Separator: o.GetSeparator(),
		Decimal: o.GetDecimal(), Clock: o.GetClock(), Unit: o.GetUnit(), HoursPerDay: o.GetHoursPerDay(), MaxItems: l.Items,
		Done: o.GetDone(), First: o.GetFirst(),
		Workers: int(o.GetWorkers()), IgnoreColumns: o.GetIgnoreColumns(), Keep: request.GetSave() != nil, Preview: preview,
		Weights: u.optional(o.GetWeights()),
		Plan: format.PlanOptions{
			Team: o.GetTeam(), Start: o.GetStart(), PointsPerDay: o.GetPointsPerDay(), IncludeDone: o.GetIncludeDone(),
			Workdays: o.GetWorkdays(), DateOrder: o.GetDateOrder(), Scales: o.GetScales(), DoneStatuses: o.GetDoneStatuses(),
			Links: o.GetLinks(), Flat: o.GetFlat(), IgnoreLags: o.GetIgnoreLags(), BlankSize: o.GetBlankSize(), Holidays: u.optional(o.GetHolidays()),
		},
		Tests:   format.TestOptions{Together: o.GetTogether(), Branches: o.GetBranches(), Changed: u.optional(o.GetChanged()), Only: u.optional(o.GetOnly())},
		Formula: format.FormulaOptions{Top: o.GetTop(), Known: o.GetKnown(), Failed: o.GetFailed(), MissionTime: o.MissionTime, Events: u.optional(o.GetEvents())},
		Network: format.NetworkOptions{
			Snap: o.GetSnap(), Join: o.GetJoin(), OpenValues: o.GetOpenValues(), SkipUnreachable: o.GetSkipUnreachable(), Places: u.optional(o.GetPlaces()),
		},
	}
	for _, report := range o.GetDurations() {
		options.Durations = append(options.Durations, u.open(report))
	}
	if o.GetHistory() != nil {
		options.Tests.History = new(u.folder("history", "options.history.files", o.GetHistory()))
	}
	folder := u.folder("the folder", "folder.files", request.GetFolder())
	if u.err != nil {
		return nil, u.err
	}
	options.MaxUnpacked = int64(max(1, l.RequestBytes/u.files)) // for workbooks, which are not unpacked yet
	if request.GetFolder() != nil {
		return format.ReadFolder(folder, options)
	}
	return format.Read(file.Name, file.Content, options)
}

// An upload unpacks and measures the files of one request before any is parsed,
// since a line of two bytes can become a message of a hundred. It keeps the first error.
type upload struct {
	ctx                   context.Context
	limits                limits.Limits
	files, bytes, records int
	zipped                int // what workbooks unpack to
	err                   error
}

func (u *upload) open(file *minsumv1.File) format.File {
	name := cmp.Or(file.GetName(), "the file")
	return format.File{Name: name, Content: cancellable{u.ctx, bytes.NewReader(u.content(name, file.GetContent()))}}
}

// optional opens a file unless it is nil.
func (u *upload) optional(file *minsumv1.File) *format.File {
	if file == nil {
		return nil
	}
	return new(u.open(file))
}

// folder unpacks and measures the files of a folder, which is at a field of the request.
func (u *upload) folder(name, field string, folder *minsumv1.Folder) format.Folder {
	contents := map[string][]byte{}
	f := format.Folder{Name: cmp.Or(folder.GetName(), name), Open: func(path string) (io.ReadCloser, error) {
		return io.NopCloser(cancellable{u.ctx, bytes.NewReader(contents[path])}), nil
	}}
	for i, file := range folder.GetFiles() {
		path := strings.TrimPrefix(file.GetName(), "./")
		if _, twice := contents[path]; u.err == nil && (twice || path == "." || !fs.ValidPath(path)) {
			u.err = rpcerr.Invalid(fmt.Sprintf("%s[%d].name", field, i), "should be a path inside the folder that no other file has, such as 17/junit.xml")
		}
		contents[path], f.Paths = u.content(path, file.GetContent()), append(f.Paths, path)
	}
	return f
}

// content returns the bytes of a file, unpacked.
func (u *upload) content(name string, content []byte) []byte {
	if u.files++; u.err == nil && bytes.HasPrefix(content, gzipMagic) {
		if content, u.err = u.unpack(name, content); bytes.HasPrefix(content, gzipMagic) {
			u.err = &format.Error{File: name, Message: "the file is compressed twice; unpack it once"}
		}
	}
	if u.err == nil {
		u.err = u.measure(name, content)
	}
	return content
}

// unpack stops one byte past the limit, which is enough for measure to refuse the file.
func (u *upload) unpack(name string, packed []byte) (content []byte, err error) {
	text, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		content, err = io.ReadAll(io.LimitReader(&claiming{cancellable{u.ctx, text}, u, 0}, int64(u.limits.RequestBytes-u.bytes)+1))
	}
	if err != nil {
		return nil, &format.Error{File: name, Message: "the compressed file is damaged or cut short: " + err.Error()}
	}
	return content, nil
}

func (u *upload) measure(name string, content []byte) error {
	if u.bytes += len(content); u.bytes > u.limits.RequestBytes {
		return rpcerr.TooLarge(fmt.Sprintf(
			"%s: the upload unpacks to more than this server's limit of %d bytes; raise --max-request-bytes on the server",
			name, u.limits.RequestBytes))
	}
	// Headers, comments and lines that make no message of their own need room too.
	const spare, tagsPerRecord = 1 << 20, 2
	most := u.limits.Items + u.limits.Edges + spare
	count := func(mark byte) int { return bytes.Count(content, []byte{mark}) }
	if u.records += max(count('\n'), count('\r'), count('{'), count('<')/tagsPerRecord); u.records > most {
		return rpcerr.OverLimit("file", fmt.Sprintf("an upload of more than %d lines or JSON objects", most), "--max-items or --max-edges")
	}
	u.zipped = min(u.zipped+zippedBytes(content), u.limits.RequestBytes)
	return u.claim(0)
}

// What reading takes for each byte and each record of a file, and for each byte in a
// workbook. BenchmarkMemoryEstimatesOfFiles measures the first two.
const perByte, perRecord, perZipped = 8, 350, 8

// claim waits for the memory to read the files so far, and to unpack more bytes.
func (u *upload) claim(more int) error {
	const unpacking = 3 // the buffer grows, and is copied at the end
	if !memory.For(u.ctx, "upload").Hold(perByte*u.bytes + perRecord*u.records + perZipped*u.zipped + unpacking*more) {
		return rpcerr.From(u.ctx.Err())
	}
	return nil
}

// zippedBytes returns what an archive unpacks to, which package zip holds it to, or 0 for any other file.
func zippedBytes(content []byte) (total int) {
	if !bytes.HasPrefix(content, []byte("PK")) {
		return 0
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return 0
	}
	for _, part := range archive.File {
		total = int(min(uint64(total)+min(part.UncompressedSize64, math.MaxInt32), math.MaxInt32))
	}
	return total
}

// A claiming claims memory for what it has read.
type claiming struct {
	text   io.Reader
	upload *upload
	bytes  int
}

func (c *claiming) Read(p []byte) (int, error) {
	n, err := c.text.Read(p)
	c.bytes += n
	return n, cmp.Or(c.upload.claim(c.bytes), err)
}

// A cancellable fails once its context has ended, and hands out little at a time so as to notice.
type cancellable struct {
	ctx  context.Context
	text io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.text.Read(p[:min(len(p), 1<<20)])
}
