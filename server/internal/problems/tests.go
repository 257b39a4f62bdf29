package problems

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/rpcerr"
)

// tests opens the files of the options for ordering tests.
func (u *upload) tests(o *minsumv1.ReadOptions) format.TestOptions {
	t := format.TestOptions{Together: o.GetTogether(), Branches: o.GetBranches()}
	if o.GetHistory() != nil {
		t.History = new(u.folder("history", "options.history.files", o.GetHistory()))
	}
	if o.GetChanged() != nil {
		t.Changed = new(u.open(o.GetChanged()))
	}
	if o.GetOnly() != nil {
		t.Only = new(u.open(o.GetOnly()))
	}
	return t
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
