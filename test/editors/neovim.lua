-- Attaches Olver to the open file, and prints as JSON what Neovim shows before and after an edit.
local function observe()
  local function wait_for(what, condition)
    assert(vim.wait(120000, condition, 50), "timed out waiting for " .. what)
  end

  vim.bo.filetype = "typescript"
  local config = { name = "olver", cmd = { vim.env.OLVER_NODE, vim.env.OLVER_COMMAND, "lsp", "--stdio" } }
  local client = vim.lsp.start and vim.lsp.start(config) or vim.lsp.start_client(config)
  vim.lsp.buf_attach_client(0, client)

  local seen = {}
  wait_for("a diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
  seen.diagnostics = vim.tbl_map(function(found)
    return { code = found.code, line = found.lnum + 1, source = found.source }
  end, vim.diagnostic.get(0))

  vim.api.nvim_buf_set_lines(0, 1, 2, true, { "// @pre b in [1, 2]" })
  wait_for("the diagnostic to go", function() return #vim.diagnostic.get(0) == 0 end)

  vim.fn.search("a \\zs/ b")
  local source_window = vim.api.nvim_get_current_win()
  vim.lsp.buf.hover()
  wait_for("the hover", function() return #vim.api.nvim_list_wins() > 1 end)
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if window ~= source_window then
      seen.hover = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), "\n")
    end
  end
  return seen
end

local ok, result = pcall(observe)
io.stdout:write(vim.fn.json_encode(ok and result or { failure = result }))
vim.cmd("qall!")
