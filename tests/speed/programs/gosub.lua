-- subroutine calls, a three-way branch and one-line functions
---@param x number
---@return number
local function fna(x) return x * 3.0 + 1.0 end
---@param x number
---@return number
local function fnb(x) return x * x / 4.0 end
local s = 0.0
local k = 0.0
local function wrap()
  if s >= 999983.0 then s = s - 999983.0 end
end
---@param r number
---@param i number
local function step(r, i)
  k = k + 1.0
  if k > 3 then k = 1.0 end
  if k == 1 then
    s = s + fna(i)
  elseif k == 2 then
    s = s + fnb(i)
  else
    s = s + fna(r) + fnb(k)
  end
  wrap()
end
for r = 1.0, 4000.0 do
  for i = 1.0, 1000.0 do
    step(r, i)
  end
end
print(math.floor(s))
