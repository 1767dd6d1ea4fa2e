// Package spool holds what a client sends or is sent, so that no work waits for a slow one.
package spool

import (
	"bytes"
	"errors"
	"io"
	"os"
	"sync"
)

// ErrFull says that the spool, or the client's part of it, has no room now.
var ErrFull = errors.New("the spool is full")

// Limits are in bytes.
type Limits struct {
	// Small is the most that one buffer keeps in memory, and Memory the most that all do.
	Small, Memory int
	// Disk bounds all files together, and DiskPerClient those of one client.
	Disk, DiskPerClient int64
}

// Spool is safe for concurrent use.
type Spool struct {
	folder string
	limits Limits

	mutex    sync.Mutex
	memory   int
	disk     int64
	byClient map[string]int64
}

// New makes a spool whose files are in a folder.
func New(folder string, limits Limits) *Spool {
	return &Spool{folder: folder, limits: limits, byClient: map[string]int64{}}
}

// Buffer is written, then read once, then closed.
type Buffer struct {
	spool  *Spool
	client string
	// head holds the first bytes, and file any after them.
	head   []byte
	file   *os.File
	inFile int64
}

// Buffer makes an empty buffer, which holds nothing until it is written.
func (s *Spool) Buffer(client string) *Buffer { return &Buffer{spool: s, client: client} }

// Write takes all of p or none of it.
func (b *Buffer) Write(p []byte) (int, error) {
	if b.file == nil && len(b.head)+len(p) <= b.spool.limits.Small && b.spool.takeMemory(len(p)) {
		b.head = append(b.head, p...)
		return len(p), nil
	}
	if b.file == nil {
		file, err := os.CreateTemp(b.spool.folder, ".rolewright-spool-")
		if err != nil {
			return 0, err
		}
		// Where an open file can lose its name, a kill leaves nothing behind. Elsewhere Close removes it.
		_ = os.Remove(file.Name())
		b.file = file
	}
	if !b.spool.takeDisk(b.client, int64(len(p))) {
		return 0, ErrFull
	}
	if _, err := b.file.WriteAt(p, b.inFile); err != nil {
		b.spool.takeDisk(b.client, -int64(len(p)))
		return 0, err
	}
	b.inFile += int64(len(p))
	return len(p), nil
}

// Len is the count of bytes written.
func (b *Buffer) Len() int64 { return int64(len(b.head)) + b.inFile }

// Reader reads what was written.
func (b *Buffer) Reader() io.Reader {
	if b.file == nil {
		return bytes.NewReader(b.head)
	}
	return io.MultiReader(bytes.NewReader(b.head), io.NewSectionReader(b.file, 0, b.inFile))
}

// Close gives back all that the buffer holds, and leaves it empty.
func (b *Buffer) Close() {
	b.spool.takeMemory(-len(b.head))
	if b.file != nil {
		b.spool.takeDisk(b.client, -b.inFile)
		// Nothing in the file is needed again.
		_ = b.file.Close()
		_ = os.Remove(b.file.Name())
	}
	b.head, b.file, b.inFile = nil, nil, 0
}

func (s *Spool) takeMemory(size int) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.memory+size > s.limits.Memory {
		return false
	}
	s.memory += size
	return true
}

func (s *Spool) takeDisk(client string, size int64) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.disk+size > s.limits.Disk || s.byClient[client]+size > s.limits.DiskPerClient {
		return false
	}
	s.disk += size
	s.byClient[client] += size
	if s.byClient[client] == 0 {
		delete(s.byClient, client)
	}
	return true
}
