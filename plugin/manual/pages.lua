-- A pandoc filter that writes the whole manual in one run. The README becomes the first page, each
-- file named in the metadata `page` becomes a page, and so does each algorithm of the reference.
-- They go to the metadata's `folder`. Formulas become MathML, which needs no script or network.

PANDOC_VERSION:must_be_at_least("2.17")

local stringify = pandoc.utils.stringify

local TEMPLATE = pandoc.template.compile([[
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>$pagetitle$</title>
<link rel="stylesheet" href="$top$manual.css">
</head>
<body>
<nav><a href="$top$index.html#manual">OreStat manual</a> <a href="$top$docs/tutorial.html">Tutorial</a>
<a href="$top$docs/choosing.html">Choosing an estimator</a>
<a href="$top$docs/reference.html">Algorithms</a> <a href="$top$docs/methods.html">Methods</a></nav>
<main>
$body$
</main>
</body>
</html>
]])

local function read(path)
  local file = assert(io.open(path, "rb"))
  local text = file:read("a")
  file:close()
  return pandoc.read(text, "gfm+tex_math_dollars")
end

local function isLocal(target)
  return not target:match("^%a+:") and not target:match("^#")
end

local function linkToHtml(link)
  if not isLocal(link.target) then return nil end
  link.target = link.target:gsub("README%.md", "index.md"):gsub("%.md$", ".html"):gsub("%.md#", ".html#")
  return link
end

local function write(folder, name, blocks)
  local _, depth = name:gsub("/", "")
  local page = pandoc.Pandoc(blocks, {pagetitle = stringify(blocks[1]), top = ("../"):rep(depth)})
  local html = pandoc.write(page:walk({Link = linkToHtml}), "html5",
                            {template = TEMPLATE, html_math_method = "mathml", wrap_text = "wrap-none"})
  local file = assert(io.open(folder .. "/" .. name .. ".html", "wb"))
  assert(file:write(html))
  assert(file:close())
end

-- The blocks under each heading of the reference, with that heading first.
local function sections(blocks)
  local found = pandoc.List()
  for _, block in ipairs(blocks) do
    if block.t == "Header" then found:insert(pandoc.List()) end
    found[#found]:insert(block)
  end
  return found
end

-- The reference only names the parameters that an algorithm shares. Its own page describes them.
local function describeShared(names, shared)
  local rows = pandoc.List()
  names:walk({Code = function(name)
    rows:insert((assert(shared.bodies[1].body:find_if(function(row)
      return stringify(row.cells[2].contents) == name.text
    end))))
  end})
  local body = {attr = pandoc.Attr(), row_head_columns = 0, head = {}, body = rows}
  return {pandoc.Header(2, "Parameters that other algorithms have too"),
          pandoc.Table(shared.caption, shared.colspecs, shared.head, {body}, shared.foot)}
end

local function writeAlgorithms(folder, reference)
  local shared
  for _, section in ipairs(sections(reference.blocks)) do
    if section[1].identifier == "shared-parameters" then
      shared = section:find_if(function(block) return block.t == "Table" end)
    end
    local id = section[2] and stringify(section[2]):match("^orestat:(%w+)$")
    if id then
      section[1] = pandoc.Header(1, section[1].content)
      write(folder, "docs/algorithms/" .. id, pandoc.Pandoc(section):walk({
        Para = function(paragraph)
          return stringify(paragraph):match("^Shared parameters: ") and describeShared(paragraph, shared) or nil
        end,
        Link = function(link)
          if isLocal(link.target) then link.target = "../" .. link.target end
          return link
        end,
      }).blocks)
    end
  end
end

function Pandoc(readme)
  local folder = stringify(readme.meta.folder)
  for _, entry in ipairs(readme.meta.page) do
    local path = stringify(entry)
    local page = read(path)
    write(folder, (path:gsub("%.md$", "")), page.blocks)
    if path == "docs/reference.md" then writeAlgorithms(folder, page) end
  end
  -- Last, since the build takes this page as the sign that all are written.
  write(folder, "index", read("README.md").blocks)
  return pandoc.Pandoc({})
end
