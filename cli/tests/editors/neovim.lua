-- Run by neovim.rs. A failed assertion falls through to its `cquit`.

---@type integer
local client = vim.lsp.start_client({ name = "foretell", cmd = { vim.env.FORETELL, "lsp" }, root_dir = vim.fn.getcwd() })
vim.lsp.buf_attach_client(0, client)

---@param count integer
---@return nil
local function wait_for_diagnostics(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end), "diagnostics")
end

---Asks about the place of the cursor.
---@param method string
---@param more table
---@return table
local function ask(method, more)
  ---@type table
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more)
  return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)[client].result
end

wait_for_diagnostics(1)
vim.api.nvim_win_set_cursor(0, { 2, 19 })
---@type table
local fixes = ask("codeAction", { range = vim.lsp.util.make_range_params(0, "utf-16").range, context = { diagnostics = {} } })
vim.lsp.util.apply_workspace_edit(fixes[1].edit, "utf-16")
assert(vim.fn.getline(2) == '#[greedy("else")]', vim.fn.getline(2))
wait_for_diagnostics(0)

vim.api.nvim_win_set_cursor(0, { 1, #'S -> "é😀" ' })
assert(ask("definition", {})[1].range.start.line == 2, "definition")
assert(vim.inspect(ask("hover", {})):find("FOLLOW"), "hover")
vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "Stmt" }), "utf-16")
assert(vim.fn.getline(1) == 'S -> "é😀" Stmt;', vim.fn.getline(1))
vim.cmd("qall!")
