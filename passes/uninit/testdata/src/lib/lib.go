// Package lib stands for another module.
package lib

type Request struct{ Header map[string][]string }

type Client struct{ get func(string) error }

func (c *Client) Get(url string) error { return c.get(url) }

var decode func([]byte, any) error

func Unmarshal(data []byte, into any) error { return decode(data, into) }
