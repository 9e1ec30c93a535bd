package main

import (
	"context"
	"errors"

	"github.com/lastleg/lastleg/store"
)

type backupCommand struct {
	File string `arg:"" help:"The file to create."`
}

func (c *backupCommand) Run(ctx context.Context, where *storage) error {
	if where.DatabaseURL != "" {
		return errors.New("this command is for SQLite: back PostgreSQL up with pg_dump")
	}
	return store.Backup(ctx, where.Data, c.File)
}

type restoreCommand struct {
	File string `arg:"" help:"A file that backup made."`
}

func (c *restoreCommand) Run(ctx context.Context, where *storage) error {
	if where.DatabaseURL != "" {
		return errors.New("this command is for SQLite: restore PostgreSQL with pg_restore")
	}
	return store.Restore(ctx, c.File, where.Data)
}
