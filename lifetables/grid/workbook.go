package grid

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/xuri/excelize/v2"
)

const maxWorkbook = 200 << 20

var errBigWorkbook = errors.New("the workbook unpacks to more than 200 MB, the limit; save the sheet that you need as CSV")

type workbook struct {
	file   *excelize.File
	sheets []string
}

func openWorkbook(r io.Reader) (book *workbook, err error) {
	data, err := io.ReadAll(&capped{r, maxWorkbook, errBigWorkbook})
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	unpacked := uint64(0)
	for _, member := range archive.File {
		if unpacked += min(member.UncompressedSize64, maxWorkbook+1); unpacked > maxWorkbook {
			return nil, errBigWorkbook
		}
	}
	book = &workbook{}
	err = guarded(func() (err error) {
		// With both limits equal excelize keeps no temporary files, so there is nothing to close.
		book.file, err = excelize.OpenReader(bytes.NewReader(data),
			excelize.Options{RawCellValue: true, UnzipSizeLimit: maxWorkbook, UnzipXMLSizeLimit: maxWorkbook})
		if err == nil {
			book.sheets = book.file.GetSheetList()
		}
		return err
	})
	if err != nil || len(book.sheets) == 0 {
		return nil, errors.New("this zip file is not a readable .xlsx workbook; unzip it, or save it as .xlsx or CSV")
	}
	return book, nil
}

func (b *workbook) rows(sheet string) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var rows *excelize.Rows
		err := guarded(func() (err error) {
			rows, err = b.file.Rows(sheet)
			return err
		})
		for number, more := 1, true; err == nil && more; number++ {
			var cells []string
			err = guarded(func() (err error) {
				if more = rows.Next(); !more {
					return rows.Error()
				}
				cells, err = rows.Columns(excelize.Options{RawCellValue: true})
				return err
			})
			if number > excelize.TotalRows+1 {
				err = excelize.ErrMaxRows
			}
			if cells = tidy(cells); err == nil && len(cells) > 0 && !yield(Row{number, cells}, nil) {
				return
			}
		}
		if err != nil && !isChart(err) {
			yield(Row{}, damaged(err))
		}
	}
}

// isChart recognises the error for a tab that holds a chart and no cells.
func isChart(err error) bool {
	var missing excelize.ErrSheetNotExist
	return errors.As(err, &missing)
}

// guarded turns a panic of excelize on a malformed workbook into an error.
func guarded(call func() error) (err error) {
	defer func() {
		if recover() != nil {
			err = errors.New("malformed content")
		}
	}()
	return call()
}

func damaged(err error) error {
	return fmt.Errorf("the workbook is damaged (%w); download or save it again", err)
}
