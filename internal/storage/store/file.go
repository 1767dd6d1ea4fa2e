package store

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	sqliteMagic = "SQLite format 3\x00"
	headerSize  = 100
	// afterLoss is the advice for the remains of a database, which must never pass for a new one.
	afterLoss = "it was left untouched: restore a backup, or move it away, with its -wal and -shm files if any, to start with no projects"
)

var errForeign = errors.New("this is not a Rolewright database; it was left untouched")

// checkWhole refuses the remains of a database. The error is fs.ErrNotExist only if there is no trace of one.
func checkWhole(ctx context.Context, path string) error {
	header, size, err := readHeader(path)
	if errors.Is(err, fs.ErrNotExist) {
		if _, err := os.Lstat(path); err == nil {
			return errors.New("this is a link to a file that is missing; its disk may not be mounted")
		}
		if _, err := os.Lstat(path + "-wal"); err == nil {
			return fmt.Errorf("the database is missing, but its log %s-wal is there: put the database back, restore a backup, or move the log away to start with no projects", path)
		}
	}
	switch {
	case err != nil:
		return err
	case size == 0:
		return errors.New("the file is empty, as after a failed copy or a full disk; " + afterLoss)
	case !bytes.HasPrefix(header, []byte(sqliteMagic[:min(len(header), len(sqliteMagic))])):
		return errForeign
	case len(header) == headerSize && size >= statedSize(header):
		return nil
	}
	// A file is also short while its log is folded into it, or after a kill at that moment. The log then has the rest.
	if log, err := os.Stat(realPath(path) + "-wal"); err == nil && log.Size() > 0 && len(header) == headerSize && CheckIntegrity(ctx, path) == nil {
		return nil
	}
	return fmt.Errorf("the file is cut short at %d bytes; %s", size, afterLoss)
}

func readHeader(path string) (header []byte, size int64, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, 0, err
	}
	defer file.Close()
	header, err = io.ReadAll(io.LimitReader(file, headerSize))
	if err == nil {
		size, err = file.Seek(0, io.SeekEnd)
	}
	return header, size, err
}

// statedSize is the size of a page times their number, by SQLite's file format.
func statedSize(header []byte) int64 {
	page := int64(binary.BigEndian.Uint16(header[16:]))
	if page == 1 {
		page = 1 << 16
	}
	return page * int64(binary.BigEndian.Uint32(header[28:]))
}

// realPath follows links, as SQLite does to place its log.
func realPath(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// checkWritable finds at the start what SQLite would say only at the first save.
func checkWritable(path string) error {
	path = realPath(path)
	for _, name := range []string{path, path + "-wal", path + "-shm"} {
		file, err := os.OpenFile(name, os.O_RDWR, 0)
		if err == nil {
			err = file.Close()
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return unwritable(name, err)
		}
	}
	probe, err := newFileBeside(path)
	if err != nil {
		return err
	}
	return os.Remove(probe)
}

func unwritable(what string, err error) error {
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		err = fault.Err
	}
	return fmt.Errorf("%s cannot be written (%w), so nothing could be saved: let this user write to it, or choose another place", what, err)
}

// newFileBeside makes an empty file that only its owner may read, which SQLite would not see to.
func newFileBeside(path string) (string, error) {
	file, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".partial-*")
	if err != nil {
		return "", unwritable("the folder "+filepath.Dir(path), err)
	}
	return file.Name(), file.Close()
}

func removeWithLog(path string) {
	for _, suffix := range []string{"", "-wal", "-shm"} {
		_ = os.Remove(path + suffix)
	}
}

// create makes a database under another name first, so that a kill leaves a whole one or none.
func create(ctx context.Context, path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return unwritable("the folder "+filepath.Dir(path), err)
	}
	partial, err := newFileBeside(path)
	if err != nil {
		return err
	}
	defer removeWithLog(partial)
	s, err := connectAndMigrate(ctx, partial)
	if err != nil {
		return err
	}
	if err := s.Close(); err != nil {
		return err
	}
	// Another program may have made it meanwhile.
	if err := publish(partial, path); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}

// publish gives a finished file its name, or returns fs.ErrExist if that is taken.
func publish(partial, path string) error {
	file, err := os.OpenFile(partial, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	// A link never replaces a file, as a rename would, but some file systems have none.
	if os.Link(partial, path) != nil {
		if _, err := os.Lstat(path); err == nil {
			return fmt.Errorf("%s: %w", path, fs.ErrExist)
		}
		if err := os.Rename(partial, path); err != nil {
			return err
		}
	}
	// Not every system can sync a folder.
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
	return nil
}
